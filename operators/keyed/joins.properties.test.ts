import fc from 'fast-check';
import { Subject } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { describe, expect, it } from 'vitest';
import { runs } from '../../testing/arbitraries.js';
import { foldWithRestarts } from '../../testing/arrivals.js';
import { recountAsOf, recountJoin } from '../../testing/join-recounts.js';
import { clock, element, end, key, timestamp } from '../../testing/machine.js';
import { fakeHost, record } from '../../testing/subscription.js';

const BOUND = 6;
const SIDES = ['left', 'right'];
const between = (min, max) => fc.integer({ min, max });

/** One side in order of arrival, each element with the time at which it `comes`. */
const sideOf = fc
  .array(
    fc.record({
      pause: fc.constantFrom(0, 0, 1, 2, 3, 5, 14),
      delay: between(0, BOUND),
      key: fc.constantFrom('a', 'a', 1),
      value: between(0, 3),
    }),
    { maxLength: 14, size: 'max' },
  )
  .map((drafts) => {
    let at = -10;
    return drafts
      .map(({ pause, delay, key, value }, id) => ({ id, key, value, at: (at += pause), comes: at + delay }))
      .sort((a, b) => a.comes - b.comes);
  });

const scenes = (options) =>
  fc.record({
    options,
    sides: fc.record({ left: sideOf, right: sideOf }),
    /** Whose turn it is. One side may arrive whole before the other starts. */
    turns: fc.oneof(fc.array(fc.constantFrom(...SIDES), { minLength: 1 }), fc.constantFrom(['left'], ['right'])),
    thenBy: fc.constantFrom(undefined, ({ value }) => -value),
    repeats: fc.boolean(),
    hasPartitions: fc.boolean(),
    restarts: fc.array(between(0, 40), { maxLength: 3 }),
    idleAfter: between(1, 20),
  });

const KINDS = {
  joinByEventTime: {
    scenes: scenes(
      fc.record({
        before: between(0, 6),
        after: between(0, 6),
        unmatched: fc.constantFrom(undefined, ...SIDES, 'both'),
      }),
    ),
    machineOf: lib.createJoinMachine,
    recount: ({ options, sides }, reached?) => recountJoin(options, sides, reached),
    comparable: (results) => results.map((result) => JSON.stringify(result)).sort(),
  },
  joinAsOf: {
    scenes: scenes(fc.record({ maxGap: fc.oneof(between(0, 8), fc.constant(Infinity)) })),
    machineOf: lib.createAsOfMachine,
    recount: ({ options, sides, thenBy }) => recountAsOf(options, sides, thenBy),
    comparable: (results) => results,
  },
};

function optionsOf({ options, thenBy, repeats, hasPartitions }, idleAfter) {
  const side = { timestamp, key, thenBy, distinctBy: repeats ? ({ id }) => id : undefined };
  const partition = hasPartitions ? ({ value }) => value % 2 : undefined;
  return { ...options, left: side, right: side, watermark: lib.boundedOutOfOrderness(BOUND, { idleAfter, partition }) };
}

const sent = ({ repeats }, event) => (repeats ? [event, event] : [event]);

/** The events of `step`, in which each side ends after its last element. */
function interleaved(scene) {
  const [left, right] = SIDES.map((side) => [
    ...scene.sides[side].flatMap((value) => sent(scene, element({ [side]: value }))),
    { ...end, side },
  ]);
  const events = [];
  for (let turn = 0; left.length && right.length; turn++)
    events.push((scene.turns[turn % scene.turns.length] === 'left' ? left : right).shift());
  return [...events, ...left, ...right];
}

/** Each element at the time when it comes, and no end. */
const timed = (scene) =>
  SIDES.flatMap((side) => scene.sides[side].map((value) => element({ [side]: value }, value.comes)))
    .sort((a, b) => a.now - b.now)
    .flatMap((event) => sent(scene, event));

/** Plays the events through the operator. At a restart it saves, and the sides that had completed do so again. */
function play(operator, options, events, restarts = []) {
  const [host, results, dropped, ended] = [fakeHost(-10), [], [], []];
  const saves = new Subject();
  let inputs, seen, text;
  function subscribe() {
    inputs = { left: new Subject(), right: new Subject() };
    const joined = inputs.left.pipe(
      operator(inputs.right, { ...options, scheduler: host, onDropped: (drop) => dropped.push(drop) }),
    );
    const saving = lib.withSnapshots({ on: saves, save: (saved) => (text = saved), restore: text });
    seen = record(restarts.length ? joined.pipe(saving) : joined);
    for (const side of ended) inputs[side].complete();
  }
  subscribe();
  events.forEach(({ type, value, side, now }, index) => {
    if (restarts.includes(index)) {
      saves.next();
      // It reports what it holds as it leaves, though the snapshot has that.
      const reported = dropped.length;
      seen.subscription.unsubscribe();
      dropped.length = reported;
      results.push(...seen.panes);
      subscribe();
    }
    if (now !== undefined) host.pass(now - host.time);
    if (type === 'element') (value.left ? inputs.left : inputs.right).next(value.left ?? value.right);
    else inputs[ended[ended.push(side) - 1]].complete();
  });
  host.pass(200);
  expect(seen.errors).toEqual([]);
  return { results: [...results, ...seen.panes], dropped };
}

describe.each(Object.entries(KINDS))('%s', (name, { scenes, machineOf, recount, comparable }) => {
  const holds = (check) => fc.assert(fc.property(scenes, check), runs(60));

  it('equals a recount in any interleaving, with restarts, and the operator equals the machine', () =>
    holds((scene) => {
      const [options, events] = [optionsOf(scene, Infinity), interleaved(scene)];
      // A snapshot does not say that a side has ended, so its host says so again.
      const firstEnd = events.findIndex(({ type }) => type === 'end');
      const restarts = scene.restarts.filter((index) => index <= firstEnd);
      const folded = foldWithRestarts(machineOf(options), { events, restarts });
      expect(comparable(folded.results)).toEqual(comparable(recount(scene)));
      expect(folded.dropped).toEqual([]);
      expect(play(lib[name], options, events)).toMatchObject({ results: folded.results, dropped: [] });
      const restarted = play(lib[name], options, events, scene.restarts);
      expect(comparable(restarted.results)).toEqual(comparable(folded.results));
      expect(restarted.dropped).toEqual([]);
    }));

  it('equals a recount on a live stream that goes quiet, whatever idleAfter is', () =>
    holds((scene) => {
      const [options, events] = [optionsOf(scene, scene.idleAfter), timed(scene)];
      const expected = comparable(recount(scene, { left: Infinity, right: Infinity }));
      const played = play(lib[name], options, events, scene.restarts);
      const folded = foldWithRestarts(machineOf(options), {
        events: [...events, clock(1000)],
        restarts: scene.restarts,
      });
      expect(comparable(played.results)).toEqual(expected);
      expect(comparable(folded.results)).toEqual(expected);
      expect([...played.dropped, ...folded.dropped]).toEqual([]);
    }));
});
