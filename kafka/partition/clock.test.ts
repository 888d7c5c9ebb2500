import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { blueprintOf } from '../../src/machine/index.js';
import { machines } from '../testing/machines.js';
import { partitionClock } from './clock.js';
import { JournaledMachine } from './journaled-machine.js';

beforeEach(() => void vi.useFakeTimers({ now: 1_000_000 }));
afterEach(() => void vi.useRealTimers());

/** A partition whose log is `end` long, and whose worker has read `reached` of it. idleAfter is 3 s. */
function partitionOf(machine = machines.idle()) {
  const seen = { panes: [], drops: [] };
  const outlet = { output: ({ value }) => seen.panes.push(value.count), drop: (drop) => seen.drops.push(drop.reason) };
  const live = new JournaledMachine(blueprintOf('test', machine), outlet, undefined);
  const clock = partitionClock(live);
  let reached = 0;
  return {
    seen,
    read(at) {
      live.element({ user: 'a', at }, clock.forElement());
      reached++;
    },
    /** `end` gives the broker's answer, or nothing if none comes. */
    pass(millis, end = () => reached) {
      for (let passed = 0; passed < millis; passed += 250) {
        vi.advanceTimersByTime(250);
        if (end() !== undefined) clock.noteEnd(end(), Date.now());
        clock.tick(reached);
      }
    },
  };
}

it('counts silence from when the worker has caught up', () => {
  const { read, pass, seen } = partitionOf();
  read(0);
  pass(60_000, () => 2);
  read(1);
  pass(3000);
  expect(seen).toEqual({ panes: [], drops: [] });
  pass(250);
  expect(seen).toEqual({ panes: [2], drops: [] });
});

it.each([
  ['the broker does not answer', ({ pass }) => pass(60_000, () => undefined)],
  ['records wait unread', ({ pass }) => pass(60_000, () => 2)],
  ['the worker is frozen', () => vi.advanceTimersByTime(60_000)],
])('does not count silence while %s', (_, interrupt) => {
  const partition = partitionOf();
  partition.read(0);
  partition.pass(1000);
  interrupt(partition);
  partition.read(1);
  partition.pass(4000);
  expect(partition.seen).toEqual({ panes: [2], drops: [] });
});

it('runs processing-time triggers while the worker is behind', () => {
  const { read, pass, seen } = partitionOf(machines.timeouts());
  read(0);
  pass(4000, () => 100);
  expect(seen.panes).toEqual([1]);
});

it('runs them too when a transaction stays open at the end of the log', () => {
  const { read, pass, seen } = partitionOf(machines.timeouts());
  read(0);
  pass(1000);
  pass(3000, () => 2);
  expect(seen.panes).toEqual([1]);
});

it('keeps counting silence through a hiccup', () => {
  const { read, pass, seen } = partitionOf();
  read(0);
  pass(500);
  pass(1500, () => undefined);
  pass(1250);
  expect(seen.panes).toEqual([1]);
});

it('does not go back with the system clock', () => {
  const { read, pass, seen } = partitionOf(machines.timeouts());
  read(0);
  vi.setSystemTime(990_000);
  read(1);
  pass(13_750);
  expect(seen.panes).toEqual([]);
  pass(250);
  expect(seen.panes).toEqual([2]);
});
