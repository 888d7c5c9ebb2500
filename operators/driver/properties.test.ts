import fc from 'fast-check';
import { identity, Subject } from 'rxjs';
import { expect, it } from 'vitest';
import { eventLists, machines, optionsOf, runs, slidingWindows } from '../../testing/arbitraries.js';
import { end, flush, fold } from '../../testing/machine.js';
import { fakeHost, piped } from '../../testing/subscription.js';
import * as lib from '../index.js';

/** The operators for a description, on a host whose timer runs only when an event says so. */
function subscribe(description, restore = null, host = fakeHost()) {
  const { timeDomain, trigger, evictor, aggregate, distinctBy, emptyWindows, ...options } = optionsOf(description);
  const [watermarks, flushOn, on] = [new Subject(), new Subject(), new Subject()];
  const dropped = [];
  const shared = { ...options, flushOn, scheduler: host, onDropped: (drop) => dropped.push(drop) };
  let text;
  const seen = piped(
    timeDomain === 'event' ? lib.windowByEventTime({ ...shared, watermarks }) : lib.windowByProcessingTime(shared),
    distinctBy ? lib.withDistinct(distinctBy) : identity,
    evictor ? lib.withEvictor(evictor) : identity,
    trigger ? lib.withTrigger(trigger) : identity,
    lib.withSnapshots({ on, restore, save: (saved) => (text = saved) }),
    aggregate ? lib.withAggregate(aggregate) : identity,
    emptyWindows ? lib.withEmptyWindows(emptyWindows) : identity,
  );
  const send = (event) => {
    host.time = event.now ?? (event.domain === 'processing' ? event.time : host.time);
    if (event.type === 'element') seen.source.next(event.value);
    else if (event.type === 'flush') flushOn.next();
    else if (event.type === 'end') seen.source.complete();
    else if (event.domain === 'event') watermarks.next(event.time);
    else host.wake();
  };
  return { seen, dropped, host, send, save: () => (on.next(), text) };
}

/** The driver lets the processing clock catch up before every event. */
const withCatchUps = (events) => {
  let time = 0;
  return events.flatMap((event) => {
    time = event.now ?? (event.domain === 'processing' ? event.time : time);
    return event.type === 'element' || event.domain === 'processing'
      ? [event]
      : [{ type: 'timer', domain: 'processing', time }, event];
  });
};

const machineOf = (description) => lib.createWindowMachine(optionsOf(description));

const distinctBy = fc.constant(({ id }) => id % 7);
const emptyWindows = fc.record({
  for: fc.integer({ min: 14, max: 40 }),
  fill: fc.constantFrom(0, (previous) => previous),
});
const grids = fc.oneof(slidingWindows, fc.constant(['tumbling', 6]));

it.each([
  ['', machines(), 120],
  [', with distinctBy', machines(() => ({ distinctBy })), 60],
  [
    ', with emptyWindows',
    machines(() => ({ window: grids, emptyWindows, distinctBy: fc.option(distinctBy, { nil: undefined, freq: 2 }) })),
    60,
  ],
])('the operators equal a fold of step%s', (_name, descriptions, count) => {
  fc.assert(
    fc.property(descriptions, eventLists, (description, events) => {
      const { seen, dropped, host, send } = subscribe(description);
      [...events, end].forEach(send);
      const folded = fold(machineOf(description), withCatchUps([...events, end]));
      expect({ errors: seen.errors, panes: seen.panes, dropped }).toEqual({
        errors: [],
        panes: folded.panes,
        dropped: folded.dropped,
      });
      expect(host.mostTimers, 'timers at once').toBeLessThanOrEqual(1);
      expect({ timersLeft: host.timers.size, isComplete: seen.isComplete }).toEqual({
        timersLeft: 0,
        isComplete: true,
      });
    }),
    runs(count),
  );
});

it.each([
  ['tumbling', lib.tumbling(10)],
  ['session', lib.session(10)],
])('a %s window that is made of a freed cell has none of its ids', (_name, window) => {
  const seen = piped(
    lib.windowByEventTime({ window, timestamp: ({ at }) => at, key: ({ key }) => key }),
    lib.withDistinct(({ id }) => id),
    lib.withAggregate(lib.countOf()),
  );
  // The cell of 'old' is freed at 100 and used again for 'new'. Freeing it again must not forget the id 1 of 'new'.
  const sent = [
    ['old', 1, 0],
    ['other', 9, 100],
    ['new', 2, 101],
    ['new', 1, 115],
    ['new', 1, 116],
  ];
  for (const [key, id, at] of sent) seen.source.next({ key, id, at });
  seen.source.complete();
  expect(seen.panes.filter(({ key }) => key === 'new').map(({ value }) => value)).toEqual([1, 1]);
});

it('an evictor that trims unread, under an aggregate that notes numbers, equals one that does neither', () => {
  const counting = machines(() => ({
    trigger: fc.constantFrom(
      ['countTrigger', 1],
      ['countTrigger', 3],
      ['anyOf', ['countTrigger', 2], ['countOrTimeoutTrigger', 7, 30]],
    ),
    evictor: fc.tuple(
      fc.constantFrom('countEvictor', 'timeEvictor'),
      fc.nat(6),
      fc.record({ when: fc.constantFrom('before', 'after', 'both') }),
    ),
    window: fc.constantFrom(['globalWindow'], ['tumbling', 50], ['session', 6]),
    aggregate: fc.constantFrom(undefined, ['sumOf', ({ value }) => value / 10], ['maxOf', ({ value }) => value]),
  }));
  const unmarked = (part) =>
    part && Object.fromEntries(Object.entries(part).map(([name, value]) => [name, value?.bind?.(null) ?? value]));
  fc.assert(
    fc.property(counting, eventLists, (description, events) => {
      const { seen, send } = subscribe(description);
      [...events, end].forEach(send);
      const { evictor, aggregate, ...options } = optionsOf(description);
      const plain = lib.createWindowMachine({ ...options, evictor: unmarked(evictor), aggregate: unmarked(aggregate) });
      expect(seen.panes).toEqual(fold(plain, withCatchUps([...events, end])).panes);
    }),
    runs(100),
  );
});

it('operators restored at any point emit what the unbroken ones do', () => {
  fc.assert(
    fc.property(machines(), eventLists, fc.nat(), (description, events, point) => {
      const cut = point % (events.length + 1);
      const unbroken = subscribe(description);
      events.slice(0, cut).forEach(unbroken.send);
      const restored = subscribe(description, unbroken.save(), fakeHost(unbroken.host.time));
      const [panesBefore, dropsBefore] = [unbroken.seen.panes.length, unbroken.dropped.length];
      for (const each of [unbroken, restored]) [...events.slice(cut), end].forEach(each.send);
      expect([restored.seen.errors, restored.seen.panes, restored.dropped]).toEqual([
        [],
        unbroken.seen.panes.slice(panesBefore),
        unbroken.dropped.slice(dropsBefore),
      ]);
    }),
    runs(120),
  );
});

it('an unsubscribe reports as many elements for each window as the plain store does, and only those a flush would fire', () => {
  const none = fc.constant(undefined);
  const sliced = machines(() => ({
    window: slidingWindows,
    trigger: none,
    evictor: none,
    aggregate: fc.constant(['countOf']),
  }));
  const name = ({ key, window }) => `${key} ${window.start}`;
  fc.assert(
    fc.property(sliced, eventLists, (description, events) => {
      const [shared, plain] = [description, { ...description, aggregate: undefined }].map((each) => {
        const { seen, dropped, send } = subscribe(each);
        events.forEach(send);
        dropped.length = 0;
        seen.subscription.unsubscribe();
        return dropped.map((drop) => `${name(drop)} ${drop.count}`).sort();
      });
      expect(shared).toEqual(plain);
      const machine = machineOf(description);
      const flushed = machine.step(fold(machine, withCatchUps(events)).state, flush).emissions;
      expect(shared.map((line) => line.replace(/ \d+$/, '')).sort()).toEqual(flushed.map(name).sort());
    }),
    runs(100),
  );
});
