import type { OverState } from '../options/over-state.js';
import type { Declaring } from '../options/traits.js';
import type { TimeWindow } from '../time/time-window.js';
import type { TimeDomain } from '../time/domain.js';
import type { Timer, TimerCommand } from './timers.js';
import type { TriggerResult } from './trigger-result.js';

/** What a trigger knows of the window it is asked about. */
export interface TriggerContext {
  readonly key: unknown;
  readonly window: TimeWindow;
  /** When a timer runs, its clock has already moved. */
  readonly watermark: number;
  readonly processingTime: number;
  /** The clock on which the window ends. */
  readonly timeDomain: TimeDomain;
  /** When the window ends on that clock: `end - 1` in event time, `end` in processing time. */
  readonly endsAt: number;
  /** When it is removed: `endsAt` plus the allowed lateness. The trigger always gets a timer then. */
  readonly closesAt: number;
  /** @internal The limit of that name. A copy of the context lacks it. */
  readonly timersPerStep?: number;
  /** @internal Where this step is taking the watermark, which a silence moves one timer at a time. A copy lacks it. */
  readonly presentEventTime?: number;
}

/** The context of `onElement`. */
export interface ElementContext extends TriggerContext {
  /** The element's time on the window's clock. */
  readonly timestamp: number;
}

/** A new state, timer commands to run in order, or both. */
export interface Update<S> {
  readonly state?: S;
  readonly timers?: readonly TimerCommand[];
}

/** A result alone, or an update with one. `close` removes the window, so the key's next element starts afresh. */
export type Decision<S> =
  TriggerResult | (object & Update<S> & { readonly result?: TriggerResult; readonly close?: true });

/** One child's share of a combinator's state. Its timers are in the order of setting. */
export interface Child {
  readonly state: unknown;
  readonly timers: readonly Timer[];
}

/** A combinator's children, and what it remembers itself, if anything, under a name of its own. */
export interface CombinatorState {
  readonly children: readonly Child[];
  readonly [memo: string]: unknown;
}

/** What a combinator needs to know of a child. */
export interface ChildTraits {
  /** It asks to fire because the window has ended, which stops being true when a session grows. */
  readonly asksAtEnd?: boolean;
  /** It only sets a timer and waits: for that, for the window's end, or for quiet, in which case each element moves it. */
  readonly waitsFor?: 'timer' | 'end' | 'quiet';
  /** Whether a window that a timer finds empty would go on from `state` just as it would from `initial`. */
  readonly isAtRest?: OverState<[state: unknown], boolean> | undefined;
}

/** What the machine needs to know besides. A combinator's traits follow from its children's. */
export interface TriggerTraits extends ChildTraits {
  /** A user's callback sees the context, and may keep or change it, so each call gets a new one. */
  readonly hasUserCode?: boolean;
  /** The name of a part that cannot work without that clock. */
  readonly needsEventTime?: string | undefined;
  readonly needsProcessingTime?: string | undefined;
  /** The name of a part that has no `onMerge`. */
  readonly cannotMerge?: string | undefined;
  /** It does just what the default trigger does on this clock. */
  readonly isDefaultIn?: TimeDomain;
  /** For a combinator: its state as a snapshot holds it. */
  readonly plainState?: OverState<[state: unknown], CombinatorState>;
  /** The first version of the snapshot format that has its stored state, if that is after 2. */
  readonly formatVersion?: 3;
}

/** Decides when a window emits. Its callbacks must be pure: they return changes, and the machine makes them. */
export interface Trigger<T, S = unknown> extends Declaring<TriggerTraits> {
  /** Shown by `inspect`, and checked by snapshots. */
  readonly name?: string;
  /** The state of each key's window at first. It must be plain data. */
  readonly initial: S;
  /** An element has been added to the window. */
  readonly onElement: OverState<[state: S, element: T, context: ElementContext], Decision<S>> &
    ((state: never, element: T, context: ElementContext) => Decision<S>);
  /** An event-time timer, or an event-time window's closing, has come. */
  readonly onEventTime?: OverState<[state: S, time: number, context: TriggerContext], Decision<S>>;
  /** A processing-time timer, or a processing-time window's closing, has come. */
  readonly onProcessingTime?: OverState<[state: S, time: number, context: TriggerContext], Decision<S>>;
  /** A session grew or joined others, whose states come in order of time. Their timers are gone. Sessions need it. */
  readonly onMerge?: OverState<[states: readonly S[], context: TriggerContext], Update<S>>;
  /** The combinator around this trigger fired: start over. */
  readonly onFire?: OverState<[state: S, context: TriggerContext], Update<S>>;
  /** The window is being flushed; the answer may add a purge. Default: `onFire`. */
  readonly onFlush?: OverState<[state: S, context: TriggerContext], Decision<S>>;
  /** The window is gone. Its state and timers are freed for you. */
  readonly clear?: OverState<[state: S, context: TriggerContext], void>;
}
