import fc from 'fast-check';
import { identity, Subject } from 'rxjs';
import { expect, it } from 'vitest';
import { runs } from '../testing/arbitraries.js';
import { fakeHost } from '../testing/subscription.js';
import * as lib from './index.js';

const HOUR = 3_600_000;
const between = (min, max) => fc.integer({ min, max });
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const valueOf = ({ value }) => value;
const sum = (elements) => elements.reduce((total, { value }) => total + value, 0);
const byTime = (elements) => elements.toSorted((a, b) => a.at - b.at);

/** Each aggregate, with the same figure worked out from a window's elements in arrival order. */
const aggregates = {
  none: [undefined, identity],
  count: [lib.countOf(), (elements) => elements.length],
  mean: [lib.meanOf(valueOf), (elements) => sum(elements) / elements.length],
  distinct: [lib.countDistinctOf(valueOf), (elements) => new Set(elements.map(valueOf)).size],
  median: [
    lib.quantileOf(0.5, valueOf),
    (elements) => elements.map(valueOf).sort((a, b) => a - b)[Math.ceil(elements.length / 2) - 1],
  ],
  candle: [
    lib.combine({ open: lib.firstOf(valueOf), close: lib.lastOf(valueOf), volume: lib.sumOf(valueOf) }),
    (elements) => ({ open: byTime(elements)[0].value, close: byTime(elements).at(-1).value, volume: sum(elements) }),
  ],
  latest: [lib.reducing((_earlier, later) => later), (elements) => elements.at(-1)],
  pushed: [lib.folding([], (list, { id }) => (list.push(id), list)), (elements) => elements.map(({ id }) => id)],
  // Its value is its accumulator, which both `add` and `merge` change in place.
  tally: [
    {
      initial: { total: 0 },
      add: (tally, { value }) => Object.assign(tally, { total: tally.total + value }),
      merge: (a, b) => Object.assign(a, { total: a.total + b.total }),
      clone: (tally) => ({ ...tally }),
      commutative: true,
    },
    (elements) => ({ total: sum(elements) }),
  ],
};

const fills = { absent: undefined, zero: 0, carry: (previous) => previous ?? 'first' };

/** Times in a scenario are in ticks. `windowsIn` lists, in order, at least the windows that end in a span. */
function geometryOf({ size, slide = size, offset, zone }) {
  if (zone) {
    const window = lib.calendar('day', { timeZone: zone });
    const days = [];
    const windowsIn = (from, to) => {
      if (!days.length) days.push(window.assign(null, from)[0]);
      while (days[0].start > from) days.unshift(window.assign(null, days[0].start - 1)[0]);
      while (days.at(-1).end < to) days.push(window.assign(null, days.at(-1).end)[0]);
      return days;
    };
    return { window, windowsIn, tick: 2 * HOUR, origin: Date.UTC(2025, 2, 25) };
  }
  const windowsIn = (from, to) => {
    const first = Math.floor((from - size) / slide) * slide + (offset % slide) - slide;
    const starts = Array.from({ length: Math.ceil((to - first) / slide) }, (_, index) => first + index * slide);
    return starts.map((start) => ({ start, end: start + size }));
  };
  const window = slide === size ? lib.tumbling(size, { offset }) : lib.sliding(size, slide, { offset });
  return { window, windowsIn, tick: 1, origin: -20 };
}

/** The rules of the manual, applied to a plain list of everything received. */
function modelOf(scenario, { windowsIn, tick }) {
  const { isKeyed, isDistinct, scroll = true, keys = [] } = scenario;
  const last = scenario.last ? scenario.last * tick : 1;
  const fill = fills[scenario.fill];
  const received = [];
  const drops = [];
  let newest = -Infinity;
  let sinceRestart = [];
  let held = [];
  let doubters = [];

  const holds = ({ start, end }, at) => start <= at && at < end;
  const around = (time) => windowsIn(time - last - 50 * tick, time + 50 * tick);
  const nowAt = (clock) => (scroll ? Math.max(...sinceRestart.map(({ at, came }) => at + clock - came)) : newest);

  function windowsAt(now) {
    const { end } = around(now).find((window) => window.end > now);
    return around(now).filter((window) => window.end <= end && end - window.end < last);
  }

  /** A minute of arrivals that lag behind `now` brings it back. */
  function weigh({ at, came }, hostTime) {
    const windows = windowsAt(newest);
    const margin = Math.min((windows.at(-1).end - windows[0].start) / 20, 1000);
    if (at >= nowAt(came) - margin) doubters = [];
    else if (doubters.every((each) => each.at < at)) doubters.push({ at, came });
    else if (at < doubters.at(-1).at && came - doubters.at(-1).came > 20_000) doubters = [{ at, came }];
    const pauses = doubters.slice(1).map((each, index) => Math.min(each.came - doubters[index].came, 20_000));
    if (pauses.reduce((a, b) => a + b, 0) < 60_000) return;
    [sinceRestart, doubters] = [doubters, []];
    const keptPace = Math.abs(at - sinceRestart[0].at - (came - sinceRestart[0].came)) < 20_000;
    if (newest > nowAt(came) && (keptPace || newest > hostTime)) newest = at;
    sinceRestart.push({ at: newest, came });
  }

  function receive(element, came, hostTime) {
    const { at } = element;
    if (isDistinct && held.some(({ id }) => id === element.id)) return;
    if (scroll && received.length) weigh({ at, came }, hostTime);
    if (at > newest && received.length && at < windowsAt(nowAt(came))[0].start) sinceRestart = [];
    sinceRestart.push({ at, came });
    newest = Math.max(newest, at);
    if (!around(at).some((window) => holds(window, at))) drops.push(element);
    else if (at < windowsAt(newest)[0].start) drops.push(element);
    else held.push(element);
    const { start } = windowsAt(newest)[0];
    held = held.filter((each) => each.at >= start);
    received.push(element);
  }

  function seriesAt(clock) {
    const now = nowAt(clock);
    const windows = windowsAt(now);
    const inView = held.filter(({ at }) => windows.some((window) => holds(window, at)));
    const rowKeys = isKeyed ? [...new Set([...keys, ...inView.map(({ key }) => key)])] : [undefined];
    const rows = rowKeys.map((key) => {
      const values = [];
      for (const window of windows) {
        const elements = inView.filter((element) => (!isKeyed || element.key === key) && holds(window, element.at));
        const filler = typeof fill === 'function' ? fill(values.at(-1)) : (fill ?? null);
        values.push(elements.length ? aggregates[scenario.aggregate][1](elements) : filler);
      }
      return { key, values };
    });
    return { series: { now, newest, windows, rows }, isEmpty: !held.some(({ at }) => at >= windows[0].start) };
  }

  return { received, drops, receive, seriesAt };
}

const steps = fc.oneof(
  {
    weight: 12,
    arbitrary: fc.record({
      type: fc.constant('element'),
      lag: fc.oneof({ weight: 5, arbitrary: between(0, 6) }, between(-15, 70)),
      key: fc.constantFrom('a', 'b', 'c'),
      value: between(-3, 9),
    }),
  },
  { weight: 6, arbitrary: fc.record({ type: fc.constant('wait'), ticks: between(1, 9) }) },
  { weight: 2, arbitrary: fc.record({ type: fc.constant('duplicate'), index: fc.nat() }) },
  fc.record({ type: fc.constantFrom('outage', 'frozen', 'reload'), ticks: between(0, 60) }),
  fc.record({ type: fc.constant('clockStep'), ticks: between(-60, 60) }),
);

const scenarios = (windows) =>
  fc.record({
    window: windows,
    aggregate: fc.constantFrom(...Object.keys(aggregates)),
    isKeyed: fc.boolean(),
    isDistinct: fc.boolean(),
    last: maybe(between(1, 60)),
    every: between(1, 8),
    fill: fc.constantFrom(...Object.keys(fills)),
    keys: maybe(fc.subarray(['c', 'z', 'a'])),
    scroll: fc.constantFrom(undefined, true, false),
    bound: maybe(between(0, 5)),
    clockError: fc.constantFrom(0, -1000, 1e9),
    steps: fc.array(steps, { maxLength: 60, size: 'max' }),
  });

function play(scenario) {
  const geometry = geometryOf(scenario.window);
  const { tick, origin } = geometry;
  const { isKeyed, isDistinct, bound } = scenario;
  const every = scenario.every * tick;
  const keys = isKeyed ? scenario.keys : undefined;
  const model = modelOf(scenario, geometry);
  const host = fakeHost(origin + scenario.clockError);
  const [aggregate] = aggregates[scenario.aggregate];
  const emitted = [];
  const drops = [];
  let trueTime = origin;
  let stored = null;
  let page;

  // Processing time is the host's clock, less the steps back that it was seen to take.
  let clock = -Infinity;
  let stepsBack = 0;
  const clockNow = () => Math.max(clock, host.time + stepsBack);
  function readClock() {
    clock = clockNow();
    stepsBack = clock - host.time;
    return host.time;
  }

  // The order of the other keys' rows has tests of its own.
  function comparable({ rows, ...rest }) {
    const fixed = keys?.length ?? 0;
    return { ...rest, rows: [...rows.slice(0, fixed), ...rows.slice(fixed).sort((a, b) => (a.key < b.key ? -1 : 1))] };
  }

  function open() {
    const [source, saves] = [new Subject(), new Subject()];
    const shown = [];
    const subscription = source
      .pipe(
        lib.windowByEventTime({
          window: geometry.window,
          timestamp: ({ at }) => at,
          key: isKeyed ? ({ key }) => key : undefined,
          watermark: bound === undefined ? undefined : lib.boundedOutOfOrderness(bound, { idleAfter: tick }),
          allowedLateness: bound,
          scheduler: { now: readClock, schedule: host.schedule },
          onDropped: ({ element }) => drops.push(element),
        }),
        isDistinct ? lib.withDistinct(({ id }) => id) : identity,
        aggregate ? lib.withAggregate(aggregate) : identity,
        lib.withSnapshots({ on: saves, save: (text) => (stored = text), restore: stored }),
        lib.toSeries({
          last: scenario.last && scenario.last * tick,
          every,
          fill: fills[scenario.fill],
          keys,
          scroll: scenario.scroll,
          clock: false,
        }),
      )
      .subscribe({
        next(series) {
          const { series: due, isEmpty } = model.received.length ? model.seriesAt(clock) : {};
          shown.push({ series, clock, isEmpty });
          emitted.push({ series, due });
        },
        error: (error) => emitted.push({ error }),
      });
    page = { source, saves, shown, subscription };
  }

  function send(element) {
    model.receive(element, clockNow(), host.time);
    page.source.next(element);
  }

  /** What was last shown must be what held at some time in the last `every`. */
  function expectUpToDate(slack) {
    if (!model.received.length) return;
    const latest = page.shown.at(-1);
    const { series, isEmpty } = model.seriesAt(clockNow() - slack);
    const hasStopped = isEmpty && latest.isEmpty;
    if (hasStopped || scenario.scroll === false) expect(host.timers.size).toBe(0);
    if (hasStopped) return;
    expect(latest.series.windows.at(-1).end).toBeGreaterThanOrEqual(series.windows.at(-1).end);
    expect(comparable(latest.series).rows).toEqual(comparable(model.seriesAt(latest.clock).series).rows);
  }

  function expectSpaced() {
    for (const [index, { clock }] of page.shown.slice(1).entries()) {
      expect(clock - page.shown[index].clock).toBeGreaterThanOrEqual(every);
    }
  }

  function pass(duration) {
    trueTime += duration;
    host.pass(duration);
  }

  open();
  // A timer set before the clock jumped comes when it would have come, which may be after what it waits for.
  let areTimersTrue = true;
  for (const [id, { type, ticks, lag, key, value, index }] of scenario.steps.entries()) {
    if (type === 'element') send({ id, at: trueTime - lag * tick, key, value });
    else if (type === 'duplicate' && model.received.length) send({ ...model.received[index % model.received.length] });
    else if (type === 'wait' || type === 'outage') {
      if (!host.timers.size) areTimersTrue = true;
      pass(ticks * tick);
      if (areTimersTrue && ticks * tick >= every) expectUpToDate(every);
    } else if (type === 'frozen') {
      trueTime += ticks * tick;
      host.time += ticks * tick;
      areTimersTrue = false;
    } else if (type === 'clockStep') {
      host.time += ticks * tick;
      areTimersTrue = false;
    } else if (type === 'reload') {
      page.saves.next();
      page.subscription.unsubscribe();
      expectSpaced();
      expect(host.timers.size).toBe(0);
      trueTime += ticks * tick;
      [host.time, stepsBack] = [clock + ticks * tick, 0];
      open();
      // An empty snapshot does not bring its clock back, and processing time starts at the first step.
      if (!model.received.length) clock = -Infinity;
    }
  }
  expectSpaced();
  page.source.complete();
  expectUpToDate(0);

  // Comparing only now shows as well that no series changed after it was emitted.
  for (const { series, due, error } of emitted) {
    if (error) throw error;
    expect(comparable(series)).toEqual(comparable(due));
  }
  expect(drops).toEqual(model.drops);
  expect(host.timers.size).toBe(0);
}

const offset = between(0, 3);

it.each([
  ['tumbling', fc.record({ size: between(1, 12), offset }), 150],
  ['sliding', fc.record({ size: between(1, 30), slide: between(1, 7), offset }), 300],
  ['calendar', fc.record({ zone: fc.constantFrom('Europe/Berlin', 'Asia/Kolkata') }), 30],
])(
  'on %s windows every series is a recount, comes in time, and never changes',
  (_kind, windows, count) => fc.assert(fc.property(scenarios(windows), play), runs(count)),
  process.env.FUZZ ? 0 : 60_000,
);
