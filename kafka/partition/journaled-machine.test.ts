import fc from 'fast-check';
import { expect, it } from 'vitest';
import { boundedOutOfOrderness, countTrigger, delayTrigger, earlyAndLate, maxOf, session } from '../../src/index.js';
import { blueprintOf } from '../../src/machine/index.js';
import { crowd, eventAt, machines } from '../testing/machines.js';
import { orderedMachines } from '../testing/ordered-machines.js';
import { JournaledMachine } from './journaled-machine.js';

/** A partition with a snapshot large enough for a journal, and what a state topic would hold of it. */
function partitionOf(machine, first = [{ user: 'visitor'.padEnd(20_000), at: 0, when: new Date(0) }]) {
  const written = [];
  const outlet = { output: ({ value }) => written.push(value), drop: (report) => written.push(report) };
  const stored = { snapshot: undefined, journal: '', tally: undefined };
  const partition = {
    written,
    live: new JournaledMachine(blueprintOf('test', machine), outlet, undefined),
    commit(mustBeSnapshot = false) {
      const saved = partition.live.save(mustBeSnapshot);
      Object.assign(
        stored,
        'snapshot' in saved ? { ...saved, journal: '' } : { journal: stored.journal + saved.lines },
      );
      stored.tally = saved;
      return 'snapshot' in saved ? 'snapshot' : 'journal';
    },
    async takeOver(heir = machine) {
      partition.live = new JournaledMachine(blueprintOf('test', heir), outlet, stored.snapshot);
      if (stored.journal) await partition.live.replay(stored.journal, stored.tally);
    },
  };
  for (const event of first) partition.live.element(event, 0);
  partition.commit();
  return partition;
}

const timed = machines.counts({
  window: session((event) => (event.user.startsWith('visitor') ? '1h' : 40)),
  watermark: boundedOutOfOrderness(15, { idleAfter: 50 }),
  trigger: earlyAndLate({ early: delayTrigger(30), late: countTrigger(1) }),
});

const steps = fc.array(
  fc.record({
    type: fc.constantFrom('element', 'element', 'element', 'timer', 'hold', 'release', 'commit', 'snapshot'),
    user: fc.constantFrom('ann', 'bo'),
    pause: fc.nat(40),
    delay: fc.nat(80),
  }),
  { minLength: 10, maxLength: 40 },
);

it('after a takeover, goes on as if there had been none', async () => {
  const property = fc.asyncProperty(steps, steps, async (before, after) => {
    const [unbroken, broken] = [partitionOf(timed), partitionOf(timed)];
    let now = 0;
    function run({ type, user, pause, delay }) {
      now += pause;
      for (const { live, commit } of [unbroken, broken]) {
        if (type === 'element') live.element({ user, at: now - delay }, now);
        else if (type === 'timer') live.moveClock(now);
        else if (type === 'hold' || type === 'release') live.holdIdleness(type === 'hold');
        else commit(type === 'snapshot');
      }
    }
    before.forEach(run);
    broken.commit();
    await broken.takeOver();
    // Every new owner starts with a hold.
    [{ type: 'hold', pause: 0 }, ...after, { type: 'release', pause: 0 }, { type: 'timer', pause: 500 }].forEach(run);
    expect(broken.written).toEqual(unbroken.written);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

it.each(orderedMachines(boundedOutOfOrderness(15, { idleAfter: 50 })))(
  'replays $name, with the silences that idleAfter saw',
  async ({ machine, elementOf }) => {
    const waiting = elementOf({ user: 'visitor'.padEnd(20_000), at: 1000, amount: 1 });
    const [unbroken, broken] = [partitionOf(machine, [waiting]), partitionOf(machine, [waiting])];
    function run(from, to) {
      for (const { live } of [unbroken, broken]) {
        for (let index = from; index < to; index++) live.element(elementOf(eventAt(0, index)), index * 5);
        live.moveClock(to * 5 + 70);
      }
    }
    run(0, 60);
    expect(broken.commit()).toBe('journal');
    await broken.takeOver();
    const before = broken.written.length;
    run(75, 140);
    expect(broken.written).toEqual(unbroken.written);
    expect(broken.written.slice(before).filter(({ reason }) => !reason)).not.toEqual([]);
  },
);

it('writes a snapshot when the journal would be longer, or has very many commits', () => {
  const kindsOf = (commits, elements) => {
    const { live, commit } = partitionOf(machines.hours());
    return Array.from({ length: commits }, () => {
      for (let index = 0; index < elements; index++) live.element({ user: 'ann', at: 1 }, 0);
      return commit();
    });
  };
  expect(kindsOf(2, 10)).toEqual(['journal', 'journal']);
  expect(kindsOf(2, 200)).toEqual(['snapshot', 'snapshot']);
  expect(kindsOf(1001, 0).indexOf('snapshot')).toBe(1000);
});

it('gives a small state no journal', () => {
  const { live, commit } = partitionOf(machines.hours(), crowd(0, 10));
  live.element({ user: 'ann', at: 1 }, 0);
  expect(commit()).toBe('snapshot');
});

it('writes a snapshot for an element that cannot be stored', () => {
  const { live, commit } = partitionOf(machines.hours());
  class Click {
    user = 'ann';
    at = 1;
  }
  live.element(new Click(), 0);
  expect(commit()).toBe('snapshot');
});

it('replays an element as it was when it came, and none that the machine refused', async () => {
  const partition = partitionOf(machines.hours({ aggregate: maxOf((event) => event.when.getTime()) }));
  const reused = { user: 'ann', at: 1, when: new Date(7) };
  partition.live.element(reused, 0);
  reused.when.setTime(2);
  partition.live.element(reused, 0);
  expect(() => partition.live.element({ user: 'ann', at: 1 }, 0)).toThrow('getTime');
  expect(partition.commit()).toBe('journal');
  await partition.takeOver();
  partition.live.element(reused, 0);
  expect(partition.written).toMatchObject([{ key: 'ann', value: 7, count: 3 }]);
});

it('is taken over by a changed machine, unless that would have written something else', async () => {
  const partition = partitionOf(machines.hours({ watermark: undefined }));
  partition.live.element({ user: 'ann', at: 3_600_005 }, undefined);
  expect(partition.commit()).toBe('journal');
  await partition.takeOver(machines.hours({ watermark: boundedOutOfOrderness(0, { maxAhead: '1m' }) }));
  await expect(partition.takeOver(machines.hours())).rejects.toThrow(
    'gave 1 results and 0 drops, and gives this machine 0 and 0',
  );
});
