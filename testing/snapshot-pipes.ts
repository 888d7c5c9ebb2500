import { BehaviorSubject, filter, Subject, take } from 'rxjs';
import * as lib from '../operators/index.js';
import { afterRestoring, beforeSaving, outcomeOf } from './snapshot-cases.js';
import { fakeHost, piped } from './subscription.js';

// The pipes behind src/snapshots/fixtures, for state that only operators have. Like the machines, they never change.
// Each is offline until after the save.

const sum = lib.withAggregate(lib.sumOf((each) => each.n));
const isOnline = (offline) =>
  offline.pipe(
    filter((isOffline) => !isOffline),
    take(1),
  );

const series =
  (window, ...chain) =>
  (options, snapshots) => [
    lib.windowByEventTime({ ...options, window }),
    ...chain,
    snapshots,
    lib.toSeries({ last: 40, every: 1, fill: 0 }),
  ];

export const pipeCases = [
  ['toSeries', series(lib.tumbling(10), sum)],
  ['toSeries of slices', series(lib.sliding(20, 10), sum)],
  [
    'toSeries of distinct elements',
    series(
      lib.tumbling(10),
      lib.withDistinct((each) => each.n),
    ),
  ],
  [
    'holdWhile',
    (options, snapshots, offline) => [
      lib.windowByEventTime({ ...options, window: lib.tumbling(10), holdWhile: offline }),
      sum,
      snapshots,
    ],
  ],
  [
    'withDelivery',
    (options, snapshots, offline) => [
      lib.windowByEventTime({ ...options, window: lib.tumbling(10) }),
      sum,
      snapshots,
      lib.withDelivery({ send: () => isOnline(offline) }),
    ],
  ],
];

export const pipesOf56bad70 = [
  ...pipeCases,
  [
    'batches that wait for delivery',
    (options, snapshots, offline) => [
      lib.windowByEventTime({ ...options, window: lib.globalWindow() }),
      lib.withTrigger(lib.countOrTimeoutTrigger(2, 30)),
      snapshots,
      lib.withDelivery({ send: () => isOnline(offline), maxPanes: 2 }),
    ],
  ],
  [
    'empty windows that wait for delivery',
    (options, snapshots, offline) => [
      lib.windowByEventTime({ ...options, window: lib.tumbling(4) }),
      sum,
      lib.withEmptyWindows({ for: 12, fill: (previous) => previous }),
      snapshots,
      lib.withDelivery({ send: () => isOnline(offline) }),
    ],
  ],
  [
    'toSeries in processing time',
    ({ key, scheduler, onDropped }, snapshots) => [
      lib.windowByProcessingTime({ key, scheduler, onDropped, window: lib.tumbling(4) }),
      sum,
      snapshots,
      lib.toSeries({ last: 40, every: 1, fill: 0 }),
    ],
  ],
];

function start(pipe, restore, time) {
  const scheduler = fakeHost(time);
  const [on, offline] = [new Subject(), new BehaviorSubject(true)];
  const dropped = [];
  let text;
  const options = {
    timestamp: (each) => each.at,
    key: (each) => each.key,
    scheduler,
    onDropped: (each) => dropped.push(each),
  };
  const seen = piped(...pipe(options, lib.withSnapshots({ on, restore, save: (saved) => (text = saved) }), offline));

  function send(events) {
    for (const { value, now } of events.filter(({ type }) => type === 'element')) {
      scheduler.pass(now - scheduler.time);
      seen.source.next(value);
    }
  }

  function save() {
    on.next();
    seen.panes.length = dropped.length = 0;
    return text;
  }

  /** A restored series starts with one of its own, so only the last is compared. New ids are random. */
  function finish() {
    offline.next(false);
    send(afterRestoring);
    seen.source.complete();
    if (seen.errors.length) throw seen.errors[0];
    // The stored outcomes have the fields that a series had then.
    const panes = seen.panes[0].rows
      ? seen.panes.slice(-1).map(({ now, windows, rows }) => ({ now, windows, rows }))
      : seen.panes.map((pane) => ({ ...pane, id: undefined }));
    return { outcome: outcomeOf({ panes, dropped }), ids: seen.panes.map(({ id }) => id) };
  }

  return { send, save, finish };
}

export function unbrokenPipe(pipe) {
  const run = start(pipe, null, beforeSaving[0].now);
  run.send(beforeSaving);
  return { snapshot: run.save(), ...run.finish() };
}

export const restoredPipe = (pipe, snapshot) => start(pipe, snapshot, beforeSaving.at(-1).now).finish();
