// The guides whose results depend on order, on a feed with disorder, repeats, an outage and then silence.
import { BehaviorSubject, Subject } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { expect, it } from 'vitest';
import { samples } from './harness/blocks.js';
import { shopLog, START } from './harness/events.js';
import { setStage } from './harness/stage.js';

const MINUTE = 60_000;

/** Plays `[seconds, event or isBehind]` through a job, and gives each result with the second at which it came. */
async function play(stage, job, script, end) {
  const [events$, isBehind$, results] = [new Subject(), new BehaviorSubject(false), []];
  job(events$, isBehind$).subscribe((result) => results.push([Math.floor((Date.now() - START) / 1000), result]));
  for (const [seconds, input] of script) {
    await stage.until(seconds);
    if (typeof input === 'boolean') isBehind$.next(input);
    else events$.next({ ...input, at: START + input.at * 1000 });
  }
  await stage.until(end);
  expect(stage.output.complaints).toEqual([]);
  return results;
}

it('the temperature alerts wait out the outage, and the dead sensor is reported in silence', async () => {
  const { openPage, until, output } = setStage();
  await openPage().run(samples.find(({ body }) => body.includes('alertByEventTime({')));
  const statusesAt = async (seconds) => (await until(seconds), output.printed.match(/\w+$/gm) ?? []);
  expect(await statusesAt(49)).toEqual([]);
  expect(await statusesAt(53)).toEqual(['firing', 'firing']);
  expect(await statusesAt(104)).toEqual(['firing', 'firing', 'resolved']);
  expect(await statusesAt(112)).toEqual(['firing', 'firing', 'resolved', 'stale']);
});

it('the funnel equals a recount, and empties an hour after the shop goes quiet', async () => {
  const { openPage, until, output } = setStage();
  let figures;
  (await openPage().import('funnel$')).subscribe((latest) => (figures = latest));
  const events = shopLog.map(({ event }) => event).sort((a, b) => a.at - b.at);
  const next = (type) => (before) => events.find((e) => e.user === before.user && e.type === type && e.at > before.at);
  const views = events.filter(({ type }) => type === 'view');
  const carts = views.flatMap((view) => next('cart')(view) ?? []);
  const payments = carts.flatMap((cart) => next('pay')(cart) ?? []);
  await until(110);
  expect(figures).toEqual([views, carts, payments].map((step) => new Set(step.map(({ user }) => user)).size));
  await until(3800);
  expect(figures).toEqual([0, 0, 0]);
  expect(output.complaints).toEqual([]);
});

it('the funnel leaves out old visits on a page that opens in a lull', async () => {
  const { openPage, until } = setStage();
  await until(3550);
  let figures;
  (await openPage().import('funnel$')).subscribe((latest) => (figures = latest));
  await until(3555);
  const viewers = shopLog.filter(({ event }) => event.type === 'view' && event.at >= START);
  expect(figures[0]).toBe(new Set(viewers.map(({ event }) => event.user)).size);
});

it('an order is overdue on time, but not if its payment overtook it or was held up by an outage', async () => {
  const stage = setStage();
  const event = (order, type, at) => ({ id: `${order} ${type}`, order, type, at });
  const script = [
    [1, event('overtaken', 'paid', 0)],
    [2, event('overtaken', 'placed', 0)],
    [3, event('held up', 'placed', 3)],
    [4, event('cancelled', 'placed', 4)],
    [5, event('cancelled', 'cancelled', 5)],
    [200, event('unpaid', 'placed', 200)],
    [200, event('unpaid', 'placed', 200)],
    [590, true],
    [700, event('held up', 'paid', 595)],
    [700, event('other', 'paid', 700)],
    [700, false],
  ];
  const overdue = await stage.openPage().import('overdue');
  const results = await play(stage, (events$, isBehind$) => overdue({ events$, isBehind$ }), script, 2000);
  expect(results).toMatchObject([[803, { key: 'unpaid', time: START + 800_000 }]]);
});

it('a logout ends its own session, and an outage ends none', async () => {
  const stage = setStage();
  const action = (type, at) => ({ user: 'ann', type, at });
  const script = [
    [0, action('login', 0)],
    [8, action('logout', 8)],
    [9, action('buy', 6)],
    [13, action('login', 13)],
    [1700, true],
    [1900, action('view', 1799)],
    [1900, false],
  ];
  const results = await play(stage, await stage.openPage().import('visits'), script, 4000);
  expect(results.map(([, { value }]) => value.map(({ type }) => type).join())).toEqual([
    'login,buy,logout',
    'login,view',
  ]);
});

it('a session ends after four hours, also while nothing arrives', async () => {
  const stage = setStage();
  const trigger = lib.anyOf(await stage.openPage().import('atMostFourHours'), lib.eventTimeTrigger());
  const watermark = lib.boundedOutOfOrderness('5s', { idleAfter: '10s' });
  const job = (actions$) =>
    actions$.pipe(
      lib.windowByEventTime({ window: lib.session('30m'), timestamp: (a) => a.at, watermark }),
      lib.withOrder(),
      lib.withTrigger(trigger),
    );
  const script = Array.from({ length: 14 }, (_, index) => [index * 1200, { at: index * 1200 }]);
  const results = await play(stage, job, script, 20_000);
  expect(results).toMatchObject([
    [4 * 3600 + 10, { count: 12 }],
    [expect.any(Number), { count: 2, window: { start: START + 240 * MINUTE } }],
  ]);
});
