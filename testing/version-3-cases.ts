import * as lib from '../src/index.js';
import { eventMachine, key, timestamp } from './machine.js';
import { casesOf56bad70 } from './snapshot-cases.js';

// The machines behind src/snapshots/fixtures/version-3.jsonl. Cases may be added, but never changed.

const n = (each) => each.n;
const side = { timestamp, key };
const sides = { left: side, right: side, watermark: lib.boundedOutOfOrderness(8, { idleAfter: 8 }) };
const withIds = { ...side, distinctBy: n };

/** An element with an odd `n` is on the right side. */
const toSide = (event) =>
  event.type === 'element' ? { ...event, value: { [event.value.n % 2 ? 'right' : 'left']: event.value } } : event;

const readings = lib.combine({
  mean: lib.timeWeightedMeanOf(n, { maxGap: 12 }),
  increase: lib.increaseOf(n, { maxGap: 30 }),
  count: lib.countOf(),
});
const metered = (window) => eventMachine({ window, watermark: sides.watermark, aggregate: readings });

export const version3Cases = [
  ...casesOf56bad70
    .filter(([name]) => name.startsWith('solo'))
    .map(([name, machine]) => [name.replaceAll('solo', 'children'), machine]),
  ['readings in tumbling windows', metered(lib.tumbling(10))],
  ['readings in sliding windows', metered(lib.sliding(20, 5))],
  ['an interval join', lib.createJoinMachine({ ...sides, before: 10, after: 10, unmatched: 'both' }), toSide],
  [
    'an interval join with ids and partitions',
    lib.createJoinMachine({
      left: withIds,
      right: withIds,
      after: 15,
      unmatched: 'both',
      watermark: lib.boundedOutOfOrderness(8, { idleAfter: 8, partition: key }),
    }),
    toSide,
  ],
  ['an as-of join', lib.createAsOfMachine({ ...sides, maxGap: 30 }), toSide],
];
