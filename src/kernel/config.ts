import type { Collections } from '../collections/collections.js';
import type { OverState } from '../options/over-state.js';
import type { TimeDomain } from '../time/domain.js';
import type { Limits } from './limits.js';
import type { Logic } from './logic.js';
import type { Unfired } from './output.js';
import type { Part } from './part.js';
import type { Incoming, Run } from './run.js';
import type { Watermarking } from './watermarking.js';

/** The checked options that every machine has. */
export interface Settings {
  /** The public function to name in errors. */
  readonly caller: string;
  readonly timeDomain: TimeDomain;
  readonly timestamp: ((element: unknown) => unknown) | undefined;
  readonly key: ((element: unknown) => unknown) | undefined;
  readonly watermark: Watermarking | undefined;
  readonly dropsInvalid: boolean;
  /** A logic may tell it of events of its own. */
  readonly inspect: OverState<[event: ClockEvent], void> | undefined;
  readonly limits: Required<Limits>;
  readonly givenLimits: Limits;
}

/** Everything about a machine that never changes. A logic may add fields of its own. */
export interface Config extends Settings {
  readonly collections: Collections;
  readonly logic: Logic;
  readonly order: Ordering | undefined;
  readonly parts: readonly Part[];
  /** For the outlet of each live machine, as it starts. */
  readonly warnings?: readonly string[];
  /** Whether every step looks at processing time. If not, a host need not read its clock. */
  readonly readsClock: boolean;
}

/** The rule of order, from `order.ts`. A machine that does without it bundles none of it. */
export interface Ordering {
  readonly part: Part;
  /** Queues an element that has been read. It may reject it, before any change. */
  readonly take: (run: Run, incoming: Incoming) => 'late' | undefined;
  /** Moves the watermark, and places the elements that it reaches. */
  readonly advance: (run: Run, watermark: number) => void;
  /** Places every element, and takes time to where it stops. */
  readonly drain: (run: Run) => void;
  readonly size: (run: Run) => number;
  readonly unfired: (run: Run) => Unfired<unknown>[];
}

/** What a blueprint builds. The rest of the configuration follows from it. */
export type Built<C extends Config = Config> = Omit<C, 'order' | 'parts' | 'readsClock'>;

/** What the kernel tells `inspect`. */
export type ClockEvent = { readonly watermark: number } & (
  | { readonly type: 'watermarkMoved'; readonly from: number }
  /** Ends every step, and says what the machine now waits for. */
  | {
      readonly type: 'waiting';
      /** The windows that are open, or the keys that hold something. */
      readonly openWindows: number;
      /** Under the rule of order: the elements that wait for the watermark. */
      readonly queued?: number;
      /** The watermark at which something is next due. */
      readonly nextDeadline: number | undefined;
      /** The processing time at which something is next due. */
      readonly nextTimer: number | undefined;
    }
);
