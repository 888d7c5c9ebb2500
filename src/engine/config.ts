import type { Aggregate } from '../aggregates/aggregate.js';
import type { Collections } from '../collections/collections.js';
import type { TimeDomain } from '../time/domain.js';
import type { WindowAssigner, WindowTraits } from './assigner.js';
import type { Contents, Eviction } from './contents.js';
import type { Distinct } from './distinct.js';
import type { InspectEvent } from './inspection.js';
import type { Limits } from './limits.js';
import type { Part } from './part.js';
import type { Runner } from './runner.js';
import type { Store } from './store.js';
import type { Watermarking } from './watermarking.js';

/** Checked options, before the parts are chosen. */
export interface Settings {
  /** The public function to name in errors. */
  readonly caller: string;
  readonly timeDomain: TimeDomain;
  readonly window: WindowAssigner<unknown>;
  readonly windowTraits: WindowTraits;
  readonly timestamp: ((element: unknown) => unknown) | undefined;
  readonly key: ((element: unknown) => unknown) | undefined;
  readonly watermark: Watermarking | undefined;
  /** 1 in event time, where a watermark of `end - 1` says that the window is complete; else 0. */
  readonly endsEarlyBy: number;
  readonly allowedLateness: number;
  readonly dropsInvalid: boolean;
  readonly flushOnClose: boolean | 'always';
  readonly inspect: ((event: InspectEvent<unknown, unknown>) => void) | undefined;
  readonly limits: Required<Limits>;
}

/** Everything about a machine that never changes. */
export interface Config extends Settings {
  readonly collections: Collections;
  readonly aggregate: Aggregate<unknown, unknown> | undefined;
  readonly runner: Runner;
  readonly contents: Contents;
  readonly eviction: Eviction | undefined;
  readonly distinct: Distinct | undefined;
  readonly store: Store;
  readonly parts: readonly Part[];
  /** False if no part looks at processing time, so that a host need not read its clock. */
  readonly readsClock: boolean;
}
