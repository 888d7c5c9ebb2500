import type { OperatorFunction } from 'rxjs';
import { asSeries, checkSeriesOptions, type Pane, type Series, type SeriesOptions } from '../src/machine/index.js';
import { refineWindows } from './driver/chain.js';

const CALLER = 'toSeries';

/** What cannot come before a series, and what to use in its place. */
const CLASHES: Readonly<Record<string, string>> = {
  withTrigger: 'the every option',
  withOrder: 'an aggregate that needs no order, as every built-in one but folding and reducing',
  withEvictor: 'the last option',
  withEmptyWindows: 'the fill option',
  withDelivery: 'a pipe of its own',
};

/**
 * Ends a chain of tumbling, sliding or calendar windows, and emits what a live chart should show in place of panes.
 * Each series equals a recount of every element so far, open windows included, whatever order they came in.
 */
export function toSeries<K, V, F = V>(
  options: SeriesOptions<NoInfer<K>> & { readonly fill: (previous: NoInfer<V> | undefined) => F },
): OperatorFunction<Pane<K, V>, Series<K, NoInfer<V | F>>>;
/** The same, with one value for every empty window: `null` unless `fill` gives another. */
export function toSeries<K, V, F = null>(
  options?: SeriesOptions<NoInfer<K>, F extends (...args: never[]) => unknown ? never : F>,
): OperatorFunction<Pane<K, V>, Series<K, NoInfer<V | F>>>;
export function toSeries(options: SeriesOptions = {}): OperatorFunction<Pane<unknown, unknown>, unknown> {
  const checked = checkSeriesOptions(options);
  return refineWindows(CALLER, ({ blueprint, refinedBy, scheduler }) => {
    const clash = refinedBy.find((name) => name in CLASHES);
    if (clash) throw new Error(`${CALLER}: it cannot follow ${clash}; remove it, and use ${CLASHES[clash]}.`);
    return {
      blueprint: asSeries(blueprint, checked, () => Math.floor(scheduler.now())),
      // Scrolling changes nothing that a snapshot holds.
      savesOnlyForElements: true,
      // A view waits for no watermark, and holds nothing back that a flush could release.
      watermarks: undefined,
      flushOn: undefined,
      // Nothing is held, but hearing so is a first step, which a view by the clock takes with no element.
      holdWhile: checked.clock ? [false] : undefined,
    };
  });
}
