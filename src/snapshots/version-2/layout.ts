import type { SavedQueue } from '../../kernel/queue.js';
import type { SavedRecentIds } from '../../logics/cells/recent-ids.js';
import type { SavedContents } from '../../logics/cells/saved.js';
import type { SavedKey } from '../../logics/keyed/keys.js';
import type { SavedView } from '../../logics/series/view.js';
import type { Shown } from '../../logics/windows/empty/by-key.js';
import type { SavedEmptyWindows } from '../../logics/windows/empty/empty-windows.js';
import type { TimeWindow } from '../../time/time-window.js';
import type { SavedProgress } from '../../watermarks/progress.js';
import type { SavedWindow, Snapshot } from '../format.js';
import {
  type Column,
  isCount,
  listOf,
  longListOf,
  numbersWhere,
  oneOf,
  optional,
  recordOf,
  tupleOf,
  valuesWhere,
  withOthers,
} from './columns.js';
import { isStorable } from './write-values.js';

// The stored names and the order of each `oneOf` are the format. A field may be added only as `optional`.

const anything = valuesWhere(() => true);
const name = valuesWhere((value) => typeof value === 'string');
const key = valuesWhere((value) => typeof value !== 'object' || value === null);
const time = numbersWhere((number) => !Number.isNaN(number));
/** An evictor may have returned any. */
const timestamp = numbersWhere(() => true);
const count = numbersWhere(isCount);
const flag = oneOf(false, true);
const domain = oneOf('event', 'processing');

/** In the other order it would share V8's shape with windows, which would then box every bound that they are given. */
const bounds = { end: time, start: time };

const contents = {
  key,
  ...bounds,
  arrival: count,
  count,
  elements: optional(listOf(recordOf({ value: anything, timestamp, arrival: optional(count) }))),
  accumulator: optional(anything),
  ids: optional(listOf(key)),
};

const isSpan = ({ start, end }: TimeWindow): boolean => start < end;

const holdsItsCount = (saved: SavedContents): boolean =>
  isSpan(saved) && ('accumulator' in saved ? !saved.elements : (saved.elements?.length ?? 0) === saved.count);

const timers = listOf(recordOf({ domain, time }));

const combinator = recordOf({
  children: tupleOf(recordOf({ state: anything, timers })),
  asked: optional(tupleOf(name)),
  hasUnfiredLate: optional(flag),
});

const window = recordOf<SavedWindow>(
  {
    ...contents,
    unfired: count,
    triggerState: anything,
    timers,
    combinator: optional(combinator),
    emitted: optional(recordOf({ panes: count, pastEnd: flag, shownAs: listOf(recordOf(bounds)) })),
  },
  holdsItsCount,
);

const cell = recordOf<SavedContents>(contents, holdsItsCount);
const cells = listOf(cell);

const partition = recordOf<SavedProgress['partitions'][number]>({
  key,
  watermark: time,
  lastSeen: time,
  arrival: count,
});

const shown = listOf(recordOf({ end: time, value: anything }));

const trail = recordOf<SavedEmptyWindows['trails'][number]>({
  key,
  arrival: count,
  lastEnd: time,
  ahead: listOf(recordOf({ from: time, until: time })),
  shown,
  shownIfStorable: {
    ...shown,
    isIn: ({ shownIfStorable: list }) => Array.isArray(list) && list.every((each: Shown) => isStorable(each.value)),
  },
});

const doubt = recordOf({ lasted: time, lastCame: time, lead: time, newest: time, firstLead: time });

/** Parts that have columns of their own. Any other part is stored as a user's value is. */
const partColumns: Record<string, Column> = {
  slices: optional(longListOf(cell)),
  queue: optional(
    recordOf<SavedQueue>({
      newest: time,
      elements: listOf(recordOf({ value: anything, key, timestamp: time, arrival: count })),
    }),
  ),
  keys: optional(listOf(recordOf<SavedKey>({ key, arrival: count, state: anything }))),
  bounded: optional(
    recordOf<SavedProgress>({
      lastActivity: optional(recordOf({ processingTime: time, watermark: time })),
      partitions: listOf(partition),
      expected: optional(listOf(key)),
    }),
  ),
  emptyWindows: optional(
    recordOf<SavedEmptyWindows>({
      newestTimestamp: time,
      trails: listOf(trail),
      nextReview: optional(recordOf(bounds)),
    }),
  ),
  recentIds: optional(
    recordOf<SavedRecentIds>({ newest: time, ids: listOf(recordOf({ key, id: key, timestamp: time })) }),
  ),
  series: optional(
    recordOf<SavedView>({
      newest: time,
      lead: time,
      doubt: optional(doubt),
      forgottenUpTo: time,
      isSliced: flag,
      cells,
    }),
  ),
};

export const snapshotColumn = recordOf<Snapshot>({
  operator: optional(name),
  timeDomain: domain,
  window: name,
  trigger: name,
  aggregate: name,
  watermark: time,
  processingTime: time,
  arrivals: count,
  closedUpTo: optional(time),
  heldBack: optional(time),
  windows: longListOf(window),
  parts: withOthers(partColumns),
  host: optional(anything),
});
