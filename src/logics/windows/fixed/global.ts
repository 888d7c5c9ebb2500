import { unusedArguments } from '../../../options/checks.js';
import { declaring } from '../../../options/traits.js';
import type { WindowAssigner } from '../assigner.js';

/** One endless window for each key. It never fires unless you give it a trigger. */
export function globalWindow<T = unknown>(): WindowAssigner<T> {
  return declaring(
    { tiles: true, isGlobal: true },
    { name: 'globalWindow()', assign: () => [{ start: -Infinity, end: Infinity }] },
    unusedArguments('globalWindow', arguments, 0, 'remove it, and say when to emit with withTrigger'),
  );
}
