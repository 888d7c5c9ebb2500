import { type Aggregate, inHalves } from '../aggregates/aggregate.js';
import { numberReader, type SelectNumber } from '../aggregates/numeric.js';
import { counterSteps, type Measure, type Total, valueInForce } from '../logics/readings/measures.js';
import { meteredWindows } from '../logics/readings/panes.js';
import { type Reading, readingsIn } from '../logics/readings/reading.js';
import { layoutForReadings, withTracks } from '../logics/readings/series.js';
import { checkCallbacks, checkOptions, refuse } from '../options/checks.js';
import { type Duration, toMillis } from '../options/duration.js';
import { ordered } from './order.js';
import { type WindowBlueprint, windowPartsOf } from './windows.js';

// The aggregates that reach across the edges of windows. Each brings `addReadings` in its traits, so that an application
// that uses none of them bundles none of their mechanism.

/** The options of `timeWeightedMeanOf`. */
export interface ReadingOptions {
  /** The longest time between two readings of a key that is bridged. */
  readonly maxGap: Duration;
}

/** The options of `integralOf`. */
export interface IntegralOptions extends ReadingOptions {
  /** The unit of time: `'1h'` turns watts into watt-hours. */
  readonly per: Duration;
}

/** The options of `increaseOf`. */
export interface IncreaseOptions extends ReadingOptions {
  /** Whether the counter started again from zero between two values. Default: it fell by more than a tenth. */
  readonly isRestart?: (before: number, after: number) => boolean;
}

function checkWindows(caller: string, { settings, runner, eviction }: WindowBlueprint): void {
  if (runner)
    refuse(caller, 'the trigger', runner.name, 'remove it, and use toSeries for figures before a window ends');
  if (eviction) throw new Error(`${caller}: it keeps no elements for an evictor to remove; remove the evictor.`);
  if (settings.allowedLateness) {
    const cure = "readings are taken in order, so remove it, and add as much to the watermark's bound";
    refuse(caller, 'allowedLateness', settings.allowedLateness, cure);
  }
}

function addReadings(
  caller: string,
  blueprint: WindowBlueprint,
  aggregate: Aggregate<unknown, unknown>,
): WindowBlueprint {
  const { window, windowTraits, timeDomain } = blueprint.settings;
  const grid =
    windowTraits.grid ??
    refuse(caller, 'the window', window.name ?? 'custom', 'use tumbling, sliding or calendar windows');
  checkWindows(caller, blueprint);
  const readings = readingsIn(aggregate);
  return {
    ...(blueprint.order ? blueprint : ordered(blueprint, undefined)),
    build(final: WindowBlueprint, collections) {
      // Not sooner, since a series, which builds in its own way, does take processing time.
      if (timeDomain !== 'event')
        refuse(caller, 'the time domain', timeDomain, 'use windowByEventTime, or end with toSeries');
      return meteredWindows(windowPartsOf(final, collections), { ...readings, grid, emptyWindows: final.emptyWindows });
    },
    wrapSeries(build, layout) {
      const built = build({ ...aggregate, result: undefined }, layoutForReadings(layout, readings));
      return { ...built, logic: withTracks(built.logic, readings) };
    },
  };
}

function reading<T>(
  name: string,
  select: SelectNumber<T>,
  measure: Measure,
  resultOf: (total: Total) => number,
): Aggregate<T, number> {
  const own: Reading = {
    path: [],
    measure,
    resultOf,
    addTo: (blueprint: WindowBlueprint) =>
      addReadings(name, blueprint, blueprint.aggregate as Aggregate<unknown, unknown>),
  };
  const nothing = (): null => null;
  function result(measured: number | null): number {
    if (measured !== null) return measured;
    throw new Error(`${name}: it reads a key's other windows too; use it with its own add, alone or in combine.`);
  }
  return inHalves<T, number, number | null, number>(
    { select: numberReader(name, select), fold: nothing, readings: [own] },
    { name, initial: null, merge: nothing, result, commutative: true },
  );
}

function maxGapOf(
  caller: string,
  options: Partial<ReadingOptions> | undefined,
  others: readonly string[] = [],
): number {
  checkOptions(caller, options ?? {}, ['maxGap', ...others]);
  const maxGap = options?.maxGap;
  return maxGap === undefined || maxGap === Infinity
    ? refuse(caller, 'maxGap', maxGap, "give the longest time between readings to bridge, as in { maxGap: '5m' }")
    : toMillis(caller, 'maxGap', maxGap);
}

/**
 * The mean over the time that a value was in force, or `NaN` if none was. A value is in force until its key's next
 * reading, for at most `maxGap`, also across the edges of windows.
 */
export function timeWeightedMeanOf<T>(select: SelectNumber<T>, options: ReadingOptions): Aggregate<T, number> {
  const measure = valueInForce(maxGapOf('timeWeightedMeanOf', options));
  return reading('timeWeightedMeanOf', select, measure, ({ amount, weight }) => amount / weight);
}

/**
 * Value times time, in units of `per`. A value is in force until its key's next reading, for at most `maxGap`, also
 * across the edges of windows.
 */
export function integralOf<T>(select: SelectNumber<T>, options: IntegralOptions): Aggregate<T, number> {
  const measure = valueInForce(maxGapOf('integralOf', options, ['per']));
  const {
    per = refuse('integralOf', 'per', undefined, "give the unit of time, such as '1h' for watt-hours from watts"),
  } = options as Partial<IntegralOptions>;
  const unit = toMillis('integralOf', 'per', per);
  return reading('integralOf', select, measure, ({ amount }) => amount / unit);
}

const fallsByOverATenth = (before: number, after: number): boolean => before - after > Math.abs(before) / 10;

/**
 * The window's share of each step between a counter's readings, or `NaN` if no step covers any of it. A step is spread
 * evenly over its time, so a pane waits for its key's next reading. A step longer than `maxGap` counts nowhere.
 */
export function increaseOf<T>(select: SelectNumber<T>, options: IncreaseOptions): Aggregate<T, number> {
  const maxGap = maxGapOf('increaseOf', options, ['isRestart']);
  checkCallbacks('increaseOf', options, ['isRestart']);
  const measure = counterSteps(maxGap, options.isRestart ?? fallsByOverATenth);
  return reading('increaseOf', select, measure, ({ amount, weight }) => (weight ? amount : NaN));
}
