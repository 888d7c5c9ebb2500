import {
  boundedOutOfOrderness,
  countOf,
  countTrigger,
  createMatchMachine,
  createWindowMachine,
  earlyAndLate,
  globalWindow,
  processingTimeoutTrigger,
  purgingTrigger,
  session,
  sumOf,
  tumbling,
} from '../../src/index.js';

const inEventTime = (options) =>
  createWindowMachine({ timeDomain: 'event', timestamp: (event) => event.at, key: (event) => event.user, ...options });

/** By name, so that a worker's process can be told which to run. */
export const machines = {
  counts: (options) => inEventTime({ window: tumbling(100), aggregate: countOf(), ...options }),
  sessions: () =>
    inEventTime({
      window: session(40),
      watermark: boundedOutOfOrderness(15),
      allowedLateness: 10,
      trigger: earlyAndLate({ early: countTrigger(3), late: countTrigger(1) }),
      aggregate: sumOf((event) => event.amount),
    }),
  idle: () => machines.counts({ window: tumbling('1s'), watermark: boundedOutOfOrderness(0, { idleAfter: '3s' }) }),
  timeouts: () =>
    createWindowMachine({
      timeDomain: 'processing',
      window: globalWindow(),
      key: (event) => event.user,
      trigger: purgingTrigger(processingTimeoutTrigger(countTrigger(1000), '4s')),
    }),
  /** With `crowd`, its snapshot is large enough to be given a journal. */
  hours: (options) =>
    machines.counts({
      window: tumbling('1h'),
      watermark: boundedOutOfOrderness(15, { idleAfter: '1s' }),
      trigger: earlyAndLate({ early: countTrigger(3) }),
      ...options,
    }),
  patterns: (options) =>
    createMatchMachine({
      timestamp: (event) => event.at,
      key: (event) => event.user,
      watermark: boundedOutOfOrderness(15),
      steps: [(event) => event.amount < 30, (event) => event.amount > 70],
      within: 100,
      outcomes: ['matched', 'timedOut'],
      ...options,
    }),
  buffers: () => inEventTime({ window: tumbling('1h') }),
};

/** What one machine that is never interrupted makes of the events, as it looks in JSON. */
export function unbrokenRun(machine, events, state = machine.initial) {
  const run = { panes: [], drops: [] };
  for (const value of events) {
    const step = machine.step(state, { type: 'element', value, now: 0 });
    state = step.state;
    run.panes.push(...step.emissions);
    run.drops.push(...step.dropped);
  }
  return JSON.parse(JSON.stringify(run));
}

/** One event for each of so many keys. */
export const crowd = (partition, keys) =>
  Array.from({ length: keys }, (_, index) => ({ user: `visitor-${partition}-${index}`, at: 0, amount: 50 }));

/** A partition's event of that number: out of order, now and then too late, and with pauses that end sessions. */
export function eventAt(partition, index) {
  const noise = Math.imul(index + 1, 0x9e3779b1 + 2 * partition) >>> 8;
  const delay = noise % 53 === 0 ? 200 : noise % 30;
  return { user: `user-${partition}-${noise % 7}`, at: 1000 + index * 5 - delay, amount: 1 + (noise % 100) };
}
