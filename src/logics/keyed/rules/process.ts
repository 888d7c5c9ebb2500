import { readWatermark, type Timestamp } from '../../../input/timestamp.js';
import { checkCallbacks, checkFunction, refuse } from '../../../options/checks.js';
import { isList, kindOf } from '../../../options/show.js';
import type { Rule, RuleContext } from '../rule.js';

/** Where a process stands. */
export interface ProcessContext<K> {
  readonly key: K;
  /** The element's timestamp, the deadline, or the time at which input stopped. */
  readonly time: number;
}

/**
 * Any value. As the bound of a state's type, it keeps the literals in `() => ({ state: { phase: 'idle' } })`, which
 * TypeScript would widen to `string` before it has read the state's annotation.
 */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- it does mean any value
export type AnyState = '' | 0 | boolean | {} | null | undefined | { readonly [name: string]: AnyState };

/** What a callback of a process answers. */
export interface ProcessAnswer<S> {
  /** The key's next state, which must be plain data. `undefined` forgets the key. Left out, the state stays. */
  readonly state?: S | undefined;
  readonly emit?: readonly unknown[] | undefined;
}

/** What `onEnd` answers. */
export type EndAnswer = Pick<ProcessAnswer<never>, 'emit'> | undefined;

/** The values in some answers. Inferring whole answers lets one callback emit values of several types. */
export type Emitted<Answer> = Answer extends unknown
  ? Extract<Answer['emit' & keyof Answer], readonly unknown[]>[number]
  : never;

/** A reducer for each key, with the state `S`. Its callbacks answer `A`, `B` and `C`, and must be pure. */
export interface ProcessCallbacks<T, K, S, A, B, C> {
  /** Gets the key's elements in timestamp order. A new key's state is `undefined`. */
  readonly onElement: (state: S | undefined, element: T, context: ProcessContext<K>) => A;
  /** When `onDeadline` is due, if at all. It passes before any element stamped then or later. */
  readonly deadline?: (state: S) => Timestamp | null | undefined;
  /** The state that it gives must have a later deadline, or none. */
  readonly onDeadline?: (state: S, context: ProcessContext<K>) => B;
  /** Input is over, and the key still has a state. */
  readonly onEnd?: (state: S, context: ProcessContext<K>) => C;
}

/** One value that a process emitted. */
export interface Processed<K, V> extends ProcessContext<K> {
  readonly value: V;
}

export const PROCESS_OPTIONS = ['onElement', 'deadline', 'onDeadline', 'onEnd'];

export function processRule(
  caller: string,
  callbacks: ProcessCallbacks<unknown, unknown, unknown, ProcessAnswer<unknown>, ProcessAnswer<unknown>, EndAnswer>,
): Rule {
  const { onElement, deadline, onDeadline, onEnd } = callbacks;
  checkFunction(caller, 'onElement', onElement);
  checkCallbacks(caller, callbacks, ['deadline', 'onDeadline', 'onEnd']);
  if (deadline && !onDeadline)
    refuse(caller, 'onDeadline', onDeadline, 'with deadline, pass one such as () => ({ state: undefined })');
  if (onDeadline && !deadline)
    refuse(caller, 'deadline', deadline, 'with onDeadline, pass one such as (state) => state.dueAt');

  function obey(
    name: string,
    answer: ProcessAnswer<unknown>,
    state: unknown,
    { key, time, emit }: RuleContext,
  ): unknown {
    if (!isAnswer(answer))
      refuse(caller, `the answer of ${name}`, answer, 'return { state, emit: [values] }, with no other field');
    for (const value of answer.emit ?? []) emit({ key, time, value });
    return 'state' in answer ? answer.state : state;
  }

  function deadlineOf(state: unknown): number | undefined {
    const given = deadline?.(state) ?? Infinity;
    const time = readWatermark(given);
    if (typeof time === 'string') refuse(caller, 'the result of deadline', given, `${time}, or undefined for none`);
    return time < Infinity ? time : undefined;
  }

  return {
    name: 'process',
    onElement: (state, element, context) =>
      obey('onElement', onElement(state, element, shown(context)), state, context),
    deadline: deadlineOf,
    onDeadline: (state, context) => obey('onDeadline', onDeadline?.(state, shown(context)) as object, state, context),
    onEnd: (state, context) => void obey('onEnd', onEnd?.(state, shown(context)) ?? {}, state, context),
  };
}

const shown = ({ key, time }: RuleContext): ProcessContext<unknown> => ({ key, time });

/** Catches a state that is returned bare, and the Promise of an `async` callback. */
const isAnswer = (answer: ProcessAnswer<unknown>): boolean =>
  kindOf(answer) === 'Object' &&
  Object.keys(answer).every((name) => name === 'state' || name === 'emit') &&
  (answer.emit === undefined || isList(answer.emit));
