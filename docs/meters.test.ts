// The energy dashboard of meters.md, held to a recount through history, disorder, an outage and silence.
import { expect, it, vi } from 'vitest';
import { meterLog, START } from './harness/events.js';
import { setStage } from './harness/stage.js';

const HOUR = 3_600_000;

const readingsOf = (meter, all) => all.filter((each) => each.meter === meter).sort((a, b) => a.at - b.at);

/** The counter at the window's two ends, and the time on after each reading. */
function usageOf(readings, { start, end }, now = Infinity) {
  const counted = readings.filter(({ total }) => total !== null);
  function totalAt(time) {
    const after = counted.findIndex(({ at }) => at >= time);
    if (after <= 0) return counted.at(after).total;
    const [a, b] = [counted[after - 1], counted[after]];
    return a.total + ((b.total - a.total) * (time - a.at)) / (b.at - a.at);
  }
  let [millisOn, wattMillis] = [0, 0];
  readings.forEach(({ at, watts }, index) => {
    const until = Math.min(readings[index + 1]?.at ?? Infinity, at + 60_000, end, now);
    const millis = Math.max(until - Math.max(at, start), 0);
    if (watts > 5) millisOn += millis;
    wattMillis += watts * millis;
  });
  return {
    kwh: expect.closeTo(totalAt(end) - totalAt(start), 8),
    kwhByWatts: expect.closeTo(wattMillis / 3.6e9, 8),
    minutesOn: expect.closeTo(millisOn / 60_000, 8),
  };
}

async function open(...names) {
  const stage = setStage();
  const page = stage.openPage();
  const sources = [];
  for (const name of names) sources.push(await page.import(name));
  const seen = sources.map((source$) => {
    const values = [];
    source$.subscribe((value) => values.push(value));
    return values;
  });
  return { ...stage, seen };
}

it('shows the hours and days of a recount, once the backlog of an outage is in', async () => {
  const { until, server, output, seen } = await open('hourlyUsage$', 'dailyUsage$');
  await until(59);
  const [hours, days] = seen.map((series) => series.at(-1));
  expect(hours.windows).toHaveLength(25);
  expect(days.windows.map(({ start }) => new Date(start).getUTCHours())).toEqual(Array(7).fill(23));
  for (const { now, windows, rows } of [hours, days]) {
    expect(rows.map(({ key }) => key).sort()).toEqual(['fridge', 'kettle']);
    for (const { key, values } of rows) {
      const own = readingsOf(key, server.readings());
      expect(values).toEqual(windows.map((window) => (window.end > own[0].at ? usageOf(own, window, now) : null)));
    }
  }
  expect(output.complaints).toEqual([]);
});

it('shows the hours since local midnight as today', async () => {
  const { until, seen } = await open('today$');
  await until(5);
  const { hours, rows } = seen[0].at(-1);
  expect([hours[0].start, hours.length, rows[0].values.length]).toEqual([Date.parse('2025-03-03T00:00+01:00'), 11, 11]);
});

it('shows watts now, and drops a meter that has been silent for a minute', async () => {
  const { until, output, seen } = await open('wattsNow$');
  const shown = () => Object.fromEntries(seen[0].at(-1).rows.map(({ key, values }) => [key, values[0]]));
  await until(15);
  expect(shown()).toEqual({ fridge: 90, kettle: 0 });
  await until(100);
  expect(shown()).toEqual({ fridge: 90, kettle: 2000 });
  await until(135);
  expect(shown()).toEqual({ fridge: 90 });
  expect(output.complaints).toEqual([]);
});

it('shows no watts on a page that opens long after the last reading', async () => {
  const { openPage, until } = setStage();
  await until(4000);
  let series;
  (await openPage().import('wattsNow$')).subscribe((latest) => (series = latest));
  await until(4005);
  expect(series).toMatchObject({ newest: START + 3_700_000, rows: [] });
});

it("emits each hour once and whole, and only a silent meter's waits", async () => {
  const { output, seen } = await open('finishedHours$');
  const [panes] = seen;
  const until = (seconds) => vi.advanceTimersByTime(START + seconds * 1000 - Date.now());
  const finished = () => panes.filter(({ window }) => window.start === START).map(({ key }) => key);
  until(3615);
  expect(finished()).toEqual(['fridge']);
  // Nothing follows the kettle's reading at 3,700 s, so only idleAfter can bring its turn.
  until(3715);
  expect(finished()).toEqual(['fridge', 'kettle']);
  for (const meter of ['fridge', 'kettle']) {
    const own = readingsOf(
      meter,
      meterLog.map(({ event }) => event),
    );
    const windows = [-2, -1, 0].map((hours) => ({ start: START + hours * HOUR, end: START + (hours + 1) * HOUR }));
    expect(panes.filter(({ key }) => key === meter)).toMatchObject(
      windows.map((window) => ({ window, value: usageOf(own, window) })),
    );
  }
  expect(output.complaints).toEqual([]);
});
