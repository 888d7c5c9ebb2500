import { unusedArguments } from '../../../options/checks.js';
import { rejectElement } from '../../../input/invalid-element.js';
import { type Duration, readDuration, toMillis } from '../../../options/duration.js';
import { declaring } from '../../../options/traits.js';
import type { WindowAssigner } from '../assigner.js';
import { sessionStore } from './session-store.js';

const CHECKUPS_PER_GAP = 16;
const ASSUMED_GAP = 4000;

function checkedGap(value: Duration): number {
  const gap = Math.ceil(readDuration(value));
  return gap > 0 && Number.isSafeInteger(gap)
    ? gap
    : rejectElement('session', 'gap', value, 'return a positive duration');
}

/**
 * Bursts of activity. An element opens a window from its timestamp until `gap` later, and a key's windows that
 * overlap or touch merge. `gap` is a duration, or a function that gives each element its own.
 */
export function session<T = unknown>(gap: Duration | ((element: T) => Duration)): WindowAssigner<T> {
  const fixed = typeof gap === 'function' ? 0 : toMillis('session', 'gap', gap);
  const gapOf = typeof gap === 'function' ? (element: unknown) => checkedGap(gap(element as T)) : () => fixed;
  return declaring(
    { merges: true, store: () => sessionStore(gapOf, Math.ceil((fixed || ASSUMED_GAP) / CHECKUPS_PER_GAP)) },
    {
      name: `session(${fixed || 'per element'})`,
      assign: (element: T, start: number) => [{ start, end: start + gapOf(element) }],
    },
    unusedArguments(
      'session',
      arguments,
      1,
      'remove it. A session has no greatest length: to end one sooner, use closeOn, or a trigger that answers close: true',
    ),
  );
}
