import { NEVER, type Observable, Subject } from 'rxjs';
import {
  anyOf,
  countOf,
  countTrigger,
  createWindowMachine,
  decodeSnapshot,
  encodeSnapshot,
  eventTimeTrigger,
  manualWatermarks,
  meanOf,
  type Pane,
  session,
  sliding,
  type Trigger,
  tumbling,
  type WindowAssigner,
  type WindowByEventTimeOptions,
  windowByEventTime,
  withAggregate,
  withSnapshots,
  withTrigger,
} from 'rxjs-event-time';

const WINDOWS = 100_000;
const ROUNDS = 5;
const START = Date.UTC(2025, 0, 1);

interface Reading {
  readonly sensor: string;
  readonly at: number;
  readonly level: number;
}

const readings = (): Reading[] =>
  Array.from({ length: WINDOWS }, (_, n) => ({
    sensor: `sensor-${n}`,
    at: START + ((n * 7919) % 60_000),
    level: n % 1000,
  }));

type Options = Required<Pick<WindowByEventTimeOptions<Reading, string>, 'window' | 'timestamp' | 'key' | 'watermark'>>;

const options = (window: WindowAssigner<Reading>): Options => ({
  window,
  timestamp: (reading: Reading) => reading.at,
  key: (reading: Reading) => reading.sensor,
  watermark: manualWatermarks(),
});

function cpuMilliseconds(action: () => unknown): number {
  const before = process.cpuUsage();
  action();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

/** The best of several rounds, taken in turn, so that a slow phase cannot favour one. */
function bestTimes<Name extends string>(actions: Record<Name, () => unknown>): Record<Name, number> {
  const best = {} as Record<Name, number>;
  for (let round = 0; round < ROUNDS; round++) {
    for (const name of Object.keys(actions) as Name[]) {
      const time = cpuMilliseconds(actions[name]);
      best[name] = round ? Math.min(best[name], time) : time;
    }
  }
  return best;
}

/** What a window holds beyond a count's fields. */
type Held = (reading: Reading) => object;

/** Like data is a plain record for each window, with the fields that a snapshot has of it. */
function compare(save: () => string, open: (text: string) => void, held: Held): string {
  const likeData = readings().map((reading, arrival) => {
    const { sensor: key, at: start } = reading;
    return {
      key,
      start,
      end: start + 60_000,
      arrival,
      count: 1,
      unfired: 1,
      triggerState: null,
      timers: [],
      ...held(reading),
    };
  });
  const text = save();
  const best = bestTimes({ save, json: () => JSON.stringify(likeData), open: () => open(text) });
  const ratio = `${(best.save / best.json).toFixed(1)} times JSON.stringify`;
  return `${best.save.toFixed(0)} ms, ${ratio}; ${(text.length / 1e6).toFixed(1)} MB; opens in ${best.open.toFixed(0)} ms`;
}

const ignore = (): void => undefined;

function inPipe(pipe: (source: Observable<Reading>) => Observable<Pane<string, unknown>>, held: Held): string {
  const source = new Subject<Reading>();
  const on = new Subject<void>();
  let saved = '';
  pipe(source)
    .pipe(withSnapshots({ on, save: (text) => (saved = text), restore: null }))
    .subscribe();
  for (const reading of readings()) source.next(reading);

  function save(): string {
    on.next();
    return saved;
  }
  // Never unsubscribed, since reporting 100,000 unfired windows is no part of opening.
  const open = (restore: string): unknown =>
    pipe(NEVER)
      .pipe(withSnapshots({ on: NEVER, save: ignore, restore }))
      .subscribe();
  return compare(save, open, held);
}

const counted: Held = () => ({ accumulator: 1 });

function onMachine(): string {
  const machine = createWindowMachine({ ...options(tumbling('1m')), timeDomain: 'event', aggregate: countOf() });
  const state = readings().reduce(
    (sofar, value) => machine.step(sofar, { type: 'element', value }).state,
    machine.initial,
  );
  function open(text: string): void {
    const opened = decodeSnapshot(machine, text);
    if (opened._tag === 'Left') throw opened.left;
  }
  return compare(() => encodeSnapshot(machine, state), open, counted);
}

const counts = (window: WindowAssigner<Reading>): string =>
  inPipe((source) => source.pipe(windowByEventTime(options(window)), withAggregate(countOf())), counted);

const triggered = <State>(trigger: Trigger<Reading, State>, held: Held): string =>
  inPipe(
    (source) => source.pipe(windowByEventTime(options(tumbling('1m'))), withTrigger(trigger), withAggregate(countOf())),
    (reading) => ({ accumulator: 1, ...held(reading) }),
  );

export const cases: Record<string, () => string> = {
  'Saving 100,000 tumbling counts': () => counts(tumbling('1m')),
  'Saving 100,000 tumbling counts of the pure machine': onMachine,
  'Saving 100,000 session counts': () => counts(session('1m')),
  'Saving 100,000 sliding slices of means': () =>
    inPipe(
      (source) =>
        source.pipe(windowByEventTime(options(sliding('5m', '1m'))), withAggregate(meanOf(({ level }) => level))),
      ({ level }) => ({ accumulator: { sum: level, count: 1 } }),
    ),
  'Saving 100,000 windows of kept elements': () =>
    inPipe(windowByEventTime(options(tumbling('1m'))), (value) => ({ elements: [{ value, timestamp: value.at }] })),
  'Saving 100,000 windows under countTrigger': () => triggered(countTrigger(10), () => ({ triggerState: 1 })),
  'Saving 100,000 windows under anyOf': () =>
    triggered(anyOf(countTrigger(10), eventTimeTrigger()), ({ at }) => {
      const timers = [{ domain: 'event', time: at }];
      return {
        timers,
        triggerState: [
          { state: 1, timers: [] },
          { state: null, timers },
        ],
      };
    }),
};
