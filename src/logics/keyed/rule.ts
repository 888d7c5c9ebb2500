import type { State } from '../../kernel/state.js';
import type { OverState } from '../../options/over-state.js';
import type { TimeWindow } from '../../time/time-window.js';

/**
 * What happens to one key, as plain functions of its state. They get the key's elements in order, and its deadline in
 * its turn among them. A new key's state is `undefined`, and a key whose state becomes `undefined` is forgotten.
 * A state is plain data, and is never changed in place, except for trees that `context.owner` owns.
 */
export interface Rule<S = unknown, T = unknown> {
  /** A snapshot opens only under the same name. */
  readonly name: string;
  readonly onElement: OverState<[state: S | undefined, element: T, context: RuleContext], S | undefined>;
  /** It passes before any element stamped then or later. */
  readonly deadline?: OverState<[state: S], number | undefined>;
  /** The deadline of the state that it gives must be later. */
  readonly onDeadline?: OverState<[state: S, context: RuleContext], S | undefined>;
  /** Input is over, and the key is about to be forgotten. */
  readonly onEnd?: OverState<[state: S, context: RuleContext], void>;
  /** The elements that the state holds, for `limits.bufferedElements`. Default 0. */
  readonly held?: OverState<[state: S], number>;
  /** Those of them that are lost if the machine stops now, and their span. It calls no user code. */
  readonly unfired?: OverState<[state: S], TimeWindow & { readonly count: number }>;
  /** What a snapshot holds of a state, and the way back. Default: the state itself. */
  readonly save?: OverState<[state: S], unknown>;
  readonly restore?: OverState<[saved: unknown, owner: State], S>;
}

/** One serves every call, so keep no hold on it. */
export interface RuleContext {
  readonly key: unknown;
  /** The element's timestamp, the deadline, or the time at which input stopped. */
  readonly time: number;
  /** The state of the whole machine. */
  readonly owner: State;
  /**
   * `count` is the number of elements that are lost if the result never reaches its reader; default 1. `time` is the
   * result's, if that is not the context's.
   */
  readonly emit: (result: unknown, count?: number, time?: number) => void;
}
