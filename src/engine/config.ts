import type { Aggregate } from '../aggregates/aggregate.js';
import type { Collections } from '../collections/collections.js';
import { accumulated } from '../contents/accumulated.js';
import { buffered } from '../contents/buffered.js';
import type { Contents } from './contents.js';
import { checkCallbacks, checkChoice, checkFunction, checkPart } from '../options/checks.js';
import { toMillis } from '../options/duration.js';
import { groupedStore } from '../windows/fixed/fixed-store.js';
import type { Store } from './store.js';
import type { TimeDomain } from '../time/domain.js';
import { trailing, type Watermarking, watermarkingOf } from '../watermarks/strategy.js';
import { type Layout, layoutOf, type WindowAssigner } from './assigner.js';
import type { InspectEvent } from './inspection.js';
import { checkLimit, type Limits, resolveLimits } from './limits.js';
import type { EventTimeOptions, WindowOptions } from '../machine/options.js';
import type { Run } from './run.js';
import { defaultRunner, type Runner } from './runner.js';
import type { Cell } from './state.js';

/** Checked options, before the parts are chosen. */
export interface Settings {
  /** The public function to name in errors. */
  readonly caller: string;
  readonly timeDomain: TimeDomain;
  readonly window: WindowAssigner<unknown>;
  readonly layout: Layout;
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

/** What the `with…` operators add. They pass working parts, so an application bundles only those it uses. */
export interface Parts {
  readonly runner?: Runner;
  readonly eviction?: (contents: Contents) => Contents;
  readonly aggregate?: Aggregate<unknown, unknown>;
}

/** Everything about a machine that never changes. */
export interface Config extends Settings {
  readonly collections: Collections;
  readonly aggregate: Aggregate<unknown, unknown> | undefined;
  /** Absent for an operator, whose cells are all its own. */
  readonly copyCell?: (run: Run, cell: Cell) => Cell;
  readonly runner: Runner;
  readonly contents: Contents;
  readonly store: Store;
  /** False if no part looks at processing time, so that a host need not read its clock. */
  readonly readsClock: boolean;
  /** No trigger or inspector needs to see an element that comes before its window's end. */
  readonly isUnwatched: boolean;
}

export function checkSettings<T, K>(
  caller: string,
  timeDomain: TimeDomain,
  given: WindowOptions<T, K> & Partial<EventTimeOptions<T>>,
): Settings {
  const options = given as WindowOptions<unknown, unknown> & Partial<EventTimeOptions<unknown>>;
  const { window, timestamp, watermark } = options;
  const inEventTime = timeDomain === 'event';
  checkPart(caller, 'window', window, 'assign', "tumbling('1m')");
  if (inEventTime) checkFunction(caller, 'timestamp', timestamp);
  checkCallbacks(caller, options, ['key', 'inspect']);
  checkChoice(caller, 'onInvalid', options.onInvalid, ['error', 'drop']);
  checkChoice(caller, 'flushOnClose', options.flushOnClose, [true, false, 'always']);
  const settings: Settings = {
    caller,
    timeDomain,
    window,
    layout: layoutOf(window),
    timestamp,
    key: options.key,
    watermark: inEventTime ? (watermark === undefined ? trailing(0) : watermarkingOf(caller, watermark)) : undefined,
    endsEarlyBy: inEventTime ? 1 : 0,
    allowedLateness: toMillis(caller, 'allowedLateness', options.allowedLateness ?? 0, 0),
    dropsInvalid: options.onInvalid === 'drop',
    flushOnClose: options.flushOnClose ?? false,
    inspect: options.inspect,
    limits: resolveLimits(caller, options.limits ?? {}),
  };
  checkLimit(settings, 'windowsPerElement', settings.layout.windowsPerElement ?? 1);
  return settings;
}

export function configure(settings: Settings, parts: Parts, collections: Collections): Config {
  const { layout } = settings;
  const { aggregate, eviction, runner = defaultRunner(settings, false) } = parts;
  const accumulates = aggregate && !eviction && (!layout.merges || aggregate.merge);
  const contents = accumulates ? accumulated(aggregate) : buffered(aggregate);
  return {
    collections,
    aggregate,
    runner,
    contents: eviction ? eviction(contents) : contents,
    store: layout.store?.(settings, parts) ?? groupedStore,
    readsClock: runner.readsClock || !settings.watermark || settings.watermark.readsClock === true,
    isUnwatched: runner.isDefault === true && !settings.inspect,
    // Last, since V8 gives an object that starts with a spread a shape of its own, which would slow every read of it.
    ...settings,
  };
}
