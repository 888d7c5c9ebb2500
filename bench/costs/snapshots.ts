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
  session,
  sliding,
  tumbling,
  type WindowMachine,
} from 'rxjs-event-time/core';

const WINDOWS = 100_000;
const ROUNDS = 5;
const START = Date.UTC(2025, 0, 1);

interface Reading {
  readonly sensor: string;
  readonly at: number;
  readonly level: number;
}

const base = {
  timeDomain: 'event',
  timestamp: (reading: Reading) => reading.at,
  key: (reading: Reading) => reading.sensor,
  watermark: manualWatermarks(),
} as const;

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

/** Like data is a plain record for each window: the fields that a snapshot has of it, with what `held` gives. */
function measure<V>(machine: WindowMachine<Reading, string, V>, held: (reading: Reading) => object): string {
  const readings = Array.from({ length: WINDOWS }, (_, n) => ({
    sensor: `sensor-${n}`,
    at: START + ((n * 7919) % 60_000),
    level: n % 1000,
  }));
  const state = readings.reduce(
    (state, value) => machine.step(state, { type: 'element', value }).state,
    machine.initial,
  );
  const likeData = readings.map((reading, arrival) => {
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

  const text = encodeSnapshot(machine, state);
  const { save, json, open } = bestTimes({
    save: () => encodeSnapshot(machine, state),
    json: () => JSON.stringify(likeData),
    open() {
      const opened = decodeSnapshot(machine, text);
      if (opened._tag === 'Left') throw opened.left;
    },
  });
  const size = `${(text.length / 1e6).toFixed(1)} MB`;
  return `${save.toFixed(0)} ms, ${(save / json).toFixed(1)} times JSON.stringify; ${size}; opens in ${open.toFixed(0)} ms`;
}

export const cases: Record<string, () => string> = {
  'Saving 100,000 tumbling counts': () =>
    measure(createWindowMachine({ ...base, window: tumbling('1m'), aggregate: countOf() }), () => ({ accumulator: 1 })),
  'Saving 100,000 sliding slices of means': () =>
    measure(
      createWindowMachine({ ...base, window: sliding('5m', '1m'), aggregate: meanOf((each: Reading) => each.level) }),
      ({ level }) => ({ accumulator: { sum: level, count: 1 } }),
    ),
  'Saving 100,000 session counts': () =>
    measure(createWindowMachine({ ...base, window: session('1m'), aggregate: countOf() }), () => ({ accumulator: 1 })),
  'Saving 100,000 windows of kept elements': () =>
    measure(createWindowMachine({ ...base, window: tumbling('1m') }), (value) => ({
      elements: [{ value, timestamp: value.at }],
    })),
  'Saving 100,000 windows with trigger states': () =>
    measure(
      createWindowMachine({
        ...base,
        window: tumbling('1m'),
        trigger: anyOf(countTrigger(10), eventTimeTrigger()),
        aggregate: countOf(),
      }),
      ({ at }) => {
        const timers = [{ domain: 'event', time: at }];
        const children = [
          { state: 1, timers: [] },
          { state: null, timers },
        ];
        return { accumulator: 1, triggerState: { children }, timers };
      },
    ),
};
