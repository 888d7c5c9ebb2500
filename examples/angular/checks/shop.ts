import { expect, test } from 'vitest';
import { feedIs } from '../testing/actions.js';
import { click, eventually, open, page, server } from './fixture.js';

/** Every figure, read at one moment. */
const readPage = () =>
  page.evaluate(() => {
    const all = (selector) => [...document.querySelectorAll(selector)];
    const timeIn = (selector) => Date.parse(document.querySelector(`${selector} time[datetime]`).dateTime);
    return {
      funnelStart: timeIn('.funnel'),
      funnel: all('.funnel li b').map((count) => Number(count.textContent)),
      unpaidStart: timeIn('.unpaid'),
      unpaid: all('.unpaid li b').map((order) => order.textContent),
      alerts: all('.alerts [data-status]').map((row) => [
        row.dataset.status,
        Date.parse(row.querySelector('time').dateTime),
      ]),
      power: document.querySelector('.power .plot').plot.data,
    };
  });

const eventsOf = (type, start) => server.shopEventsSince(start).filter((event) => event.type === type);

function funnelSince(start) {
  const [views, carts, checkouts] = ['view', 'cart', 'checkout'].map((type) => eventsOf(type, start));
  const next = (events, view, before) =>
    before && events.find(({ user, at }) => user === view.user && at > before.at && at < view.at + 30_000);
  const carted = views.filter((view) => next(carts, view, view));
  const checkedOut = views.filter((view) => next(checkouts, view, next(carts, view, view)));
  return [views, carted, checkedOut].map((step) => new Set(step.map(({ user }) => user)).size);
}

function unpaidSince(start) {
  const payments = eventsOf('payment', start - 20_001);
  return eventsOf('order', start - 20_001)
    .filter(({ order, at }) => !payments.some((payment) => payment.order === order && payment.at <= at + 20_000))
    .map(({ order }) => order);
}

/** Probes come every second, until the server is frozen. The last ones may never have reached it. */
function alertsSince(start) {
  const probes = eventsOf('probe', start - 60_000);
  const alerts = [];
  for (let at = 0; at < probes.length; at++) {
    const firesAt = probes[at].at + 5000;
    if (probes.slice(at).some((probe) => probe.at <= firesAt && probe.latency <= 180)) continue;
    alerts.push(['firing', firesAt]);
    at = probes.findIndex((probe) => probe.at > firesAt && probe.latency < 160);
    alerts.push(at < 0 ? ['stale', probes.at(-1).at + 10_000] : ['resolved', probes[at].at]);
    if (at < 0) break;
  }
  return alerts.filter(([, time]) => time >= start).reverse();
}

/** Readings fall on whole seconds, so five samples give the exact mean. */
function wattsIn(readings, start) {
  const samples = [0, 1, 2, 3, 4].map((second) => readings.findLast(({ at }) => at <= start + second * 1000).watts);
  return samples.reduce((sum, watts) => sum + watts) / 5;
}

test("the shop's page equals a recount after history, an outage, a backlog with repeats, and silence", async () => {
  await open({ query: '/?shop' });
  await feedIs(page, 'Live');
  // The checkout slows down every three minutes, so from here on there is a whole episode.
  const alertsFrom = Date.now() - 240_000;

  await click('Cut the connection');
  await feedIs(page, 'Offline');
  // Longer than `idleAfter`, and than any payment may take.
  const cutAt = Date.now();
  await eventually(() => Date.now()).toBeGreaterThan(cutAt + 25_000);
  await click('Reconnect');
  await feedIs(page, 'Live');
  server.freeze();

  await eventually(async () => {
    const shown = await readPage();
    expect(shown.funnel).toEqual(funnelSince(shown.funnelStart));
    expect(shown.unpaid.sort()).toEqual(unpaidSince(shown.unpaidStart).sort());
    const alerts = shown.alerts.filter(([, time]) => time >= alertsFrom);
    expect(alerts).toEqual(alertsSince(alertsFrom));

    const [starts, watts] = shown.power;
    const readings = eventsOf('meter', starts[0] - 60_000);
    const known = starts.filter((start) => start + 5000 <= server.traffic.position - 2000);
    expect(watts.slice(0, known.length)).toEqual(known.map((start) => Math.round(wattsIn(readings, start))));
    expect(known.length).toBeGreaterThan(30);
    return alerts.map(([status]) => status);
  }).toEqual(expect.arrayContaining(['firing', 'resolved']));

  await page.setViewportSize({ width: 360, height: 780 });
  await eventually(() => page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});
