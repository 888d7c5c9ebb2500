import { toKey } from '../input/key.js';
import { checkCallbacks, checkOptions, refuse } from '../options/checks.js';
import { type Duration, toMillis } from '../options/duration.js';
import { isList } from '../options/show.js';
import { idleness, noteActivity } from './idleness.js';
import { expectPartitions, progressPart, slowestHeardFrom, updatePartition } from './progress.js';
import { asStrategy, trailing, type WatermarkStrategy } from './strategy.js';

/** The options of `boundedOutOfOrderness`. */
export interface BoundedOptions<T> {
  /**
   * Once nothing has arrived for this long, event time runs on at the speed of the processing clock, so that
   * windows close on a quiet stream. Off by default, so that a replay gives the same panes at any speed.
   * `Infinity` says that it is off on purpose.
   */
  readonly idleAfter?: Duration;
  /** An element stamped more than this ahead of the processing clock is dropped, and moves nothing. */
  readonly maxAhead?: Duration;
  /** Names an element's source, with a primitive. The watermark then follows the slowest source seen. */
  readonly partition?: (element: T) => unknown;
  /** The sources to wait for from the first element on, even before they have sent one. */
  readonly partitions?: readonly unknown[];
}

const CALLER = 'boundedOutOfOrderness';

function checkPartitions({ partition, partitions }: BoundedOptions<never>): readonly unknown[] {
  if (partitions === undefined) return [];
  if (!isList(partitions) || partitions.some((name) => Object(name) === name)) {
    refuse(CALLER, 'partitions', partitions, 'pass an array of the primitives that partition returns');
  }
  if (!partition) refuse(CALLER, 'partition', partition, "with partitions, pass a function that names an element's");
  return [...partitions];
}

/** Waits for elements that are up to `bound` behind the newest: the watermark is the newest timestamp − bound − 1. */
export function boundedOutOfOrderness<T = unknown>(
  bound: Duration,
  options: BoundedOptions<T> = {},
): WatermarkStrategy<T> {
  const { observe } = trailing(toMillis(CALLER, 'bound', bound, 0));
  checkOptions(CALLER, options, ['idleAfter', 'maxAhead', 'partition', 'partitions']);
  checkCallbacks(CALLER, options, ['partition']);
  const { partition } = options;
  const expected = checkPartitions(options);
  const { idleAfter: stated = Infinity } = options;
  const idleAfter = stated === Infinity ? undefined : toMillis(CALLER, 'idleAfter', stated);
  const maxAhead = options.maxAhead === undefined ? undefined : toMillis(CALLER, 'maxAhead', options.maxAhead, 0);
  const idle = idleAfter === undefined ? undefined : idleness(idleAfter);

  return asStrategy({
    parts: idle || partition ? [progressPart(expected)] : [],
    needsProcessingTime: idle ? 'idleAfter' : maxAhead === undefined ? undefined : 'maxAhead',
    maxAhead,
    lacksIdleAfter: options.idleAfter === undefined,
    idleness: idle,
    perSide: { observe, idleAfter, partitions: partition && expected },
    read: partition && ((element, caller) => toKey(caller, 'partition', partition(element as T))),
    observe:
      !idle && !partition
        ? observe
        : (run, timestamp, key) => {
            const { state } = run;
            const watermark = observe(run, timestamp, key);
            if (idle) noteActivity(run, watermark);
            if (!partition) return watermark;
            updatePartition(run, { key, watermark, lastSeen: state.processing.time, arrival: state.arrivals });
            expectPartitions(run, expected);
            return slowestHeardFrom(run, state.hold ? Infinity : (idleAfter ?? Infinity)) ?? watermark;
          },
  });
}
