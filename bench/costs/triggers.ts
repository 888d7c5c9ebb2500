import { from, type OperatorFunction, Subject, VirtualTimeScheduler } from 'rxjs';
import {
  anyOf,
  continuousEventTimeTrigger,
  continuousProcessingTimeTrigger,
  countOf,
  defineTrigger,
  globalWindow,
  manualWatermarks,
  neverTrigger,
  type Pane,
  purgingTrigger,
  registerEventTimeTimer,
  type Trigger,
  tumbling,
  windowByEventTime,
  type WindowByEventTimeOptions,
  windowByProcessingTime,
  withAggregate,
  withTrigger,
} from 'rxjs-event-time';

const ROUNDS = 10;
const HOUR = 3_600_000;

interface Reading {
  readonly key: number;
  readonly at: number;
}

const key = (reading: Reading): number => reading.key;
const timestamp = (reading: Reading): number => reading.at;
const onDropped = (): void => undefined;
const upTo = (length: number): number[] => Array.from({ length }, (_, index) => index);

function cpuSince(before: NodeJS.CpuUsage): number {
  const spent = process.cpuUsage(before);
  return (spent.user + spent.system) / 1000;
}

function cpuMilliseconds(action: () => unknown): number {
  const before = process.cpuUsage();
  action();
  return cpuSince(before);
}

const everySecond =
  (window: WindowByEventTimeOptions<Reading, number>['window']): OperatorFunction<Reading, Pane<number, number>> =>
  (source) =>
    source.pipe(
      windowByEventTime({ window, timestamp, key, onDropped }),
      withTrigger(continuousEventTimeTrigger('1s')),
      withAggregate(countOf()),
    );

function keyFarBehind(): string {
  const readings = [
    { key: 0, at: 1.7e12 },
    { key: 1, at: 0 },
    { key: 0, at: 1.7e12 + 1 },
  ];
  let panes = 0;
  const source = new Subject<Reading>();
  const subscription = source.pipe(everySecond(globalWindow())).subscribe(() => panes++);
  const time = cpuMilliseconds(() => readings.forEach((reading) => source.next(reading)));
  subscription.unsubscribe();
  return `${panes} pane in ${time.toFixed(1)} ms`;
}

function longGap(): string {
  const readings = [...upTo(4000).map((key) => ({ key, at: 0 })), { key: 0, at: 300_000 }];
  const start = process.cpuUsage();
  let [panes, firstAfter] = [0, 0];
  from(readings)
    .pipe(everySecond(tumbling('1d')))
    .subscribe(() => {
      if (!panes++) firstAfter = cpuSince(start);
    });
  const [first, last] = [firstAfter.toFixed(0), cpuSince(start).toFixed(0)];
  return `the first of ${(panes / 1e6).toFixed(1)} million panes after ${first} ms, the last after ${last} ms`;
}

function oneOffKeys(): string {
  const scheduler = new VirtualTimeScheduler(undefined, HOUR);
  const source = new Subject<number>();
  const subscription = source
    .pipe(
      windowByProcessingTime({ window: globalWindow(), key: (id) => id, scheduler }),
      withTrigger(purgingTrigger(continuousProcessingTimeTrigger('1s'))),
    )
    .subscribe();
  for (const id of upTo(1000)) source.next(id);
  scheduler.flush();
  subscription.unsubscribe();
  return `the last tick after ${scheduler.now() / 1000} s`;
}

function manyTimers(): string {
  const timerForEach = defineTrigger({
    initial: null,
    onElement: (_state, at: number) => ({ timers: [registerEventTimeTimer(at)] }),
    onEventTime: () => 'CONTINUE',
  });
  const costOf = (trigger: Trigger<number>): number => {
    const panes$ = from(upTo(1000)).pipe(
      windowByEventTime({ window: tumbling('1h'), timestamp: (at) => at, watermark: manualWatermarks(), onDropped }),
      withTrigger(trigger),
    );
    return cpuMilliseconds(() => panes$.subscribe());
  };
  const rounds = upTo(ROUNDS).map(() => ({
    bare: costOf(timerForEach),
    child: costOf(anyOf(timerForEach, neverTrigger())),
  }));
  const bare = Math.min(...rounds.map((round) => round.bare));
  const child = Math.min(...rounds.map((round) => round.child));
  return `${child.toFixed(1)} ms, ${(child / bare).toFixed(1)} times the bare trigger`;
}

export const cases: Record<string, () => string> = {
  'A continuous trigger, and a key 54 years behind': keyFarBehind,
  'A continuous trigger on 4,000 keys, and a gap of five minutes': longGap,
  'A purging continuous trigger on 1,000 one-off keys': oneOffKeys,
  "1,000 timers in a combinator's child": manyTimers,
};
