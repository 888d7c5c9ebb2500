import fc from 'fast-check';
import { EMPTY, map, Subject, tap } from 'rxjs';
import { expect, it } from 'vitest';
import { runs } from '../../testing/arbitraries.js';
import { virtualTime } from '../../testing/batcher.js';
import { piped } from '../../testing/subscription.js';
import * as lib from '../index.js';

const between = (min, max) => fc.integer({ min, max });
const stages = fc.record({ every: fc.constantFrom(0, 300, 1000, undefined), delivers: fc.boolean() });

const scripts = fc.array(
  fc.oneof(
    { arbitrary: fc.tuple(fc.constant('track'), between(1, 12)), weight: 8 },
    { arbitrary: fc.tuple(fc.constant('wait'), fc.constantFrom(1, 200, 700, 1500)), weight: 5 },
    fc.tuple(fc.constant('signal'), between(0, 1)),
    fc.tuple(fc.constant('fillOrFree'), between(0, 1)),
    fc.constant(['leave']),
    // After this many more saves and outputs, so within a step too, and between the saves of two stages.
    { arbitrary: fc.tuple(fc.constant('killAfter'), between(0, 3)), weight: 2 },
  ),
  { maxLength: 50, size: 'max' },
);

/** Elements are their own timestamps. The first stage gathers them by tens, and a second gathers those by fifties. */
function openPage(setups, world) {
  const [signals, tracked] = [[new Subject(), new Subject()], []];
  let effectsLeft = Infinity;
  const survives = () => effectsLeft-- > 0;

  const stageOf = ({ every, delivers }, at) => [
    lib.windowByEventTime({
      window: lib.tumbling(at ? 50 : 10),
      timestamp: (times) => times[0],
      scheduler: world.scheduler,
      onDropped: () => undefined,
    }),
    lib.withSnapshots({
      every,
      on: signals[at],
      restore: world.texts[at],
      onSaveError: () => undefined,
      save(text) {
        if (world.isFull[at]) throw new Error('full');
        if (!survives()) return;
        world.texts[at] = text;
        if (at === 0) for (const time of tracked) world.saved.add(time);
      },
    }),
    ...(delivers ? [lib.withDelivery({ send: () => EMPTY })] : []),
    map((pane) => pane.value.flat()),
  ];
  const page = piped(
    ...setups.flatMap(stageOf),
    tap((times) => survives() && world.outputs.push(times)),
  );
  return Object.assign(page, {
    isAlive: () => effectsLeft > 0,
    killAfter: (effects) => (effectsLeft = effects),
    signal: (at) => signals[at].next(),
    fillOrFree: (at) => (world.isFull[at] = !world.isFull[at]),
    wait: world.scheduler.pass,
    track(gap) {
      tracked.push((world.time += gap));
      page.source.next([world.time]);
    },
  });
}

function play(setups, script) {
  const world = { scheduler: virtualTime(), time: 0, texts: [], isFull: [], saved: new Set(), outputs: [] };
  let page = openPage(setups, world);
  for (const [action, amount] of [...script, ['killAfter', 0]]) {
    if (action !== 'leave') page[action](amount);
    if (action !== 'leave' && page.isAlive()) continue;
    page.subscription.unsubscribe();
    expect(page.errors).toEqual([]);
    page = openPage(setups, world);
  }
  page.source.complete();
  return world;
}

it.each([1, 2])('a kill at any moment loses only what came after the last save: %i stage(s)', (length) => {
  fc.assert(
    fc.property(fc.array(stages, { minLength: length, maxLength: length }), scripts, (setups, script) => {
      const { saved, outputs } = play(setups, script);
      const emitted = new Set(outputs.flat());
      expect([...saved].filter((time) => !emitted.has(time))).toEqual([]);
    }),
    runs(150),
  );
});

it('a second stage counts nothing twice, unless a kill or a failure comes between the two saves', () => {
  const isClean = ([action, amount]) => action !== 'fillOrFree' && (action !== 'killAfter' || amount === 0);
  fc.assert(
    fc.property(fc.tuple(stages, stages), scripts, (setups, script) => {
      for (const times of play(setups, script.filter(isClean)).outputs) expect(times).toEqual([...new Set(times)]);
    }),
    runs(150),
  );
});
