// The guide to joins, on feeds with history, disorder, repeats, an outage from 20 s to 50 s, and then silence.
import { expect, it } from 'vitest';
import { recountAsOf, recountJoin } from '../testing/join-recounts.js';
import { fxLog, orderLog, paymentLog, rateLog, START } from './harness/events.js';
import { setStage } from './harness/stage.js';

const sideOf = (log, key, at = 'at') => log.map(({ event }) => ({ ...event, key: event[key], at: event[at] }));

async function resultsOf(name, print) {
  const { openPage, until, output } = setStage();
  const results = [];
  (await openPage().import(name)).subscribe((result) => results.push({ ...result, heardAt: Date.now() }));
  await until(720);
  expect(output.complaints).toEqual([]);
  return { results, printed: results.map(print).sort() };
}

it('each order is paid or times out, as in a recount, and none because of the outage', async () => {
  const print = ({ outcome, time, left, right }) => `${left.id} ${outcome} ${right?.id} at ${time}`;
  const { results, printed } = await resultsOf('settled$', print);
  const sides = { left: sideOf(orderLog, 'id'), right: sideOf(paymentLog, 'orderId') };
  const expected = recountJoin({ before: 5000, after: 600_000, unmatched: 'left' }, sides, { right: Infinity });
  expect(printed).toEqual(expected.map(print).sort());
  const inSilence = results.filter(({ time }) => time > START + 120_000);
  expect(inSilence.length).toBeGreaterThan(10);
  for (const { time, heardAt } of inSilence) expect(heardAt - time).toBeLessThan(6000);
});

it('each trade has the rate of a recount, though rates are published early', async () => {
  const print = ({ left, right }) => `${left.id} at ${right?.rate}`;
  const { printed } = await resultsOf('priced$', print);
  const sides = { left: sideOf(fxLog, 'currency'), right: sideOf(rateLog, 'currency', 'from') };
  expect(printed).toEqual(recountAsOf({ maxGap: 7_200_000 }, sides).map(print).sort());
  expect(new Set(printed.map((line) => line.split(' at ')[1])).size).toBeGreaterThan(4);
});

it('a page that opens in a lull hears at once of every order that is overdue', async () => {
  const { openPage, until } = setStage();
  await until(1000);
  const unpaid = [];
  (await openPage().import('unpaid$')).subscribe(({ left }) => unpaid.push(left.id));
  await until(1002);
  const sides = { left: sideOf(orderLog, 'id'), right: sideOf(paymentLog, 'orderId') };
  const expected = recountJoin({ before: 5000, after: 600_000, unmatched: 'left' }, sides, { right: Infinity });
  expect(unpaid.sort()).toEqual(expected.flatMap(({ left, right }) => (right ? [] : left.id)).sort());
});
