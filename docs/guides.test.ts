// The samples that export a pipe and print nothing, held to the result that their guide promises.
import { concat, from, lastValueFrom, NEVER, Subject, toArray } from 'rxjs';
import { Chart } from 'chart.js/auto';
import { describe, expect, it, vi } from 'vitest';
import { samples } from './harness/blocks.js';
import { START } from './harness/events.js';
import { setStage } from './harness/stage.js';

const within = (events, { start, end }) => events.filter(({ at }) => start <= at && at < end);
const numbered = (prefix, count) => Array.from({ length: count }, (_, index) => `${prefix}${index}`);

function collect(source$) {
  const values = [];
  source$.subscribe((value) => values.push(value));
  return values;
}

describe('a live chart', () => {
  /** Leaves out the last three seconds, of which the server may know more than it has sent. */
  function expectRecount({ windows, rows }, requests) {
    expect(windows).toHaveLength(300);
    expect(rows.map(({ key }) => key).sort()).toEqual(['checkout', 'search']);
    for (const { key, values } of rows) {
      const own = requests.filter(({ service }) => service === key);
      expect(values.slice(0, -3)).toEqual(windows.slice(0, -3).map((window) => within(own, window).length));
    }
  }

  it('scrolls through an outage, and then equals the counts of the server', async () => {
    const { openPage, until, server, output } = setStage();
    const series = collect(await openPage().import('counts$'));
    await until(45);
    expect(series.at(-1).now).toBeGreaterThan(START + 44_000);
    expect(series.at(-1).rows[0].values.slice(-20)).toEqual(Array(20).fill(0));
    for (const seconds of [55, 120]) {
      await until(seconds);
      expectRecount(series.at(-1), server.requests());
    }
    expect(output.complaints).toEqual([]);
  });

  it('is right in the README too', async () => {
    const { openPage, until, server } = setStage();
    const before = server.requests().length;
    const series = collect(await openPage().import('chart$'));
    await until(60);
    expectRecount(series.at(-1), server.requests().slice(before));
  });

  it('goes on in the README after the server closes the socket cleanly', async () => {
    const { openPage, until, server } = setStage();
    const before = server.requests().length;
    const series = collect(await openPage().import('chart$'));
    await until(5);
    server.closeSocketsCleanly();
    await until(15);
    expect(series.at(-1).now).toBeGreaterThan(START + 14_000);
    expectRecount(series.at(-1), server.requests().slice(before));
  });

  it('has a rolling figure of zero, throughout, on a page that opens 40 minutes after the last request', async () => {
    const { openPage, until, output } = setStage();
    vi.setSystemTime(START + 2_580_000);
    const figures = collect(await openPage().import('lastMinute$'));
    await until(2600);
    expect([...new Set(figures)]).toEqual([0]);
    expect(output.complaints.filter((text) => text.startsWith('toSeries'))).toEqual([]);
  });

  it('gives a column of seconds and one for each service', async () => {
    const { openPage, until } = setStage();
    const charts = collect(await openPage().import('columns$'));
    await until(10);
    const [seconds, checkout, ...others] = charts.at(-1);
    expect(checkout[seconds.indexOf(START / 1000)]).toBe(10);
    expect(others).toHaveLength(1);
  });

  it('shows a longer range at once, with its history', async () => {
    const { openPage, until, server } = setStage();
    const seconds$ = new Subject();
    const views = collect((await openPage().import('lastSeconds'))(seconds$));
    seconds$.next(60);
    await until(60);
    expect(views.at(-1).windows).toHaveLength(60);
    seconds$.next(300);
    expectRecount(views.at(-1), server.requests());
  });

  it('is drawn by Chart.js', async () => {
    const { openPage, until, server } = setStage();
    const canvas = { width: 600, height: 300, getContext: () => context };
    const context = new Proxy(
      { canvas, measureText: () => ({ width: 40 }) },
      { get: (own, name) => (name === 'length' ? undefined : (own[name] ?? (() => undefined))) },
    );
    const chart = new Chart(canvas, { type: 'line', data: { datasets: [] } });
    await until(55);
    (await openPage().import('draw'))(chart);
    await until(57);
    const windows = chart.data.labels.map((_, index) => ({
      start: START + (index - 243) * 1000,
      end: START + (index - 242) * 1000,
    }));
    const rows = chart.data.datasets.map(({ label, data }) => ({ key: label, values: [...data] }));
    expectRecount({ windows, rows }, server.requests());
    expect(chart.getDatasetMeta(0).data).toHaveLength(300);
  });

  it('has a rolling figure that falls to zero when requests stop', async () => {
    const { openPage, until } = setStage();
    const figures = collect(await openPage().import('lastMinute$'));
    await until(65);
    // 12.7 requests a second, less those of the last two seconds that are still on their way.
    expect(figures.at(-1)).toBeGreaterThan(12.7 * 57);
    expect(figures.at(-1)).toBeLessThanOrEqual(12.7 * 60);
    await until(245);
    expect(figures.at(-1)).toBe(0);
  });
});

describe('candles', () => {
  function candlesOf(trades, symbol, windows) {
    const own = trades.filter((trade) => trade.symbol === symbol).sort((a, b) => a.at - b.at);
    let close = own.findLast(({ at }) => at < windows[0].start)?.price;
    return windows.map((window) => {
      const inWindow = within(own, window);
      if (!inWindow.length && close === undefined) return null;
      const prices = inWindow.length ? inWindow.map(({ price }) => price) : [close];
      close = prices.at(-1);
      const volume = inWindow.reduce((sum, { size }) => sum + size, 0);
      return { open: prices[0], high: Math.max(...prices), low: Math.min(...prices), close, volume };
    });
  }

  it('equal those of all trades, after history, an outage and a quiet spell', async () => {
    const { openPage, until, server, output } = setStage();
    const series = collect(await openPage().import('candles$'));
    await until(270);
    const { windows, rows } = series.at(-1);
    expect(windows).toHaveLength(60);
    expect(windows.at(-1).start).toBe(START + 240_000);
    expect(rows.map(({ key }) => key)).toEqual(['ACME', 'BOLT']);
    for (const { key, values } of rows) expect(values).toEqual(candlesOf(server.trades(), key, windows));
    expect(output.complaints).toEqual([]);
  });

  it.each([
    ['through a lull of over an hour', 100, 4000],
    ['on a page that opens 40 minutes into a lull', 2530, 2560],
    ['on a page that opens 90 minutes into a lull', 5530, 5560],
  ])('are flat up to the present %s', async (_when, opensAt, seconds) => {
    const { openPage, until, server, output } = setStage();
    vi.setSystemTime(START + opensAt * 1000);
    const series = collect(await openPage().import('candles$'));
    await until(seconds);
    const { windows, rows } = series.at(-1);
    expect(windows.at(-1).start).toBe(START + Math.floor(seconds / 60) * 60_000);
    expect(rows.map(({ key }) => key).sort()).toEqual(['ACME', 'BOLT']);
    for (const { key, values } of rows) expect(values).toEqual(candlesOf(server.trades(), key, windows));
    expect(output.complaints).toEqual([]);
  });

  it('close once for each minute, traded or not', async () => {
    const { openPage, until, server, output } = setStage();
    const panes = collect(await openPage().import('closes$'));
    await until(270);
    const minutes = Array.from({ length: 54 }, (_, index) => START + (index - 50) * 60_000);
    const windows = minutes.map((start) => ({ start, end: start + 60_000 }));
    for (const symbol of ['ACME', 'BOLT']) {
      expect(panes.filter(({ key }) => key === symbol).map(({ window, value }) => [window.start, value])).toEqual(
        candlesOf(server.trades(), symbol, windows).map(({ close }, index) => [minutes[index], close]),
      );
    }
    expect(output.complaints).toEqual([]);
  });
});

describe('a batcher', () => {
  const namesAt = (server) => server.events().map(({ name }) => name);
  async function visit(stage, names) {
    const page = stage.openPage();
    names.forEach(await page.import('track'));
    return page;
  }

  it('sends in order through failures, and the rest at completion', async () => {
    const { openPage, until, server } = setStage();
    const lines = numbered('line ', 120);
    server.intake = 'down';
    const batches = collect((await openPage().import('shipLogs'))(from(lines)));
    await until(10);
    expect(batches).toEqual([]);
    server.intake = 'up';
    await until(60);
    expect(batches.map(({ count }) => count)).toEqual([50, 50, 20]);
    expect(server.events()).toEqual(lines);
  });

  it('survives a restart in Node while the server is down', async () => {
    const { openPage, until, server } = setStage();
    const [before, after] = [numbered('before ', 95), numbered('after ', 10)];
    const start = async (lines) => (await openPage().import('shipLogs'))(concat(from(lines), NEVER)).subscribe();
    server.intake = 'down';
    const first = await start(before);
    await until(2);
    first.unsubscribe();
    await start(after);
    await until(20);
    server.intake = 'up';
    await until(60);
    expect(server.events()).toEqual([...before, ...after]);
  });

  it.each(['down', 'losesAnswers'])('survives two reloads while the server is %s', async (intake) => {
    const stage = setStage();
    const { server, until } = stage;
    const visits = [numbered('a', 95), numbered('b', 7), numbered('c', 3)];
    server.intake = intake;
    const first = await visit(stage, visits[0]);
    first.leave();
    const second = await visit(stage, visits[1]);
    await until(4);
    second.leave();
    await visit(stage, visits[2]);
    await until(20);
    server.intake = 'up';
    await until(90);
    expect(namesAt(server).sort()).toEqual(visits.flat().sort());
    expect(Object.keys(stage.storage)).toHaveLength(1);
    expect(stage.output.complaints).toEqual([expect.stringContaining('cannot send')]);
  });

  it('leaves a live tab alone, and after its crash loses only what it had not saved', async () => {
    const stage = setStage();
    await visit(stage, ['other tab']);
    const crashing = await visit(stage, ['saved']);
    await stage.until(4);
    expect(namesAt(stage.server)).toEqual([]);
    (await crashing.import('track'))('not saved');
    crashing.crash();
    await stage.until(30);
    expect(namesAt(stage.server)).toEqual(['other tab', 'saved']);
  });

  it('keeps under a byte limit, whatever the timeouts do', async () => {
    const { openPage, until } = setStage();
    const lines$ = new Subject();
    const batches = collect((await openPage().import('batchesUnder'))(100, lines$));
    const lines = numbered('', 200).map((_, index) => 'é'.repeat(1 + ((index * 13) % 45)));
    for (const [index, line] of lines.entries()) {
      lines$.next(line);
      await until(index * 2);
    }
    lines$.complete();
    expect(batches.flatMap(({ value }) => value)).toEqual(lines);
    expect(Math.max(...batches.map(({ value }) => Buffer.byteLength(value.join(''))))).toBeLessThanOrEqual(100);
  });
});

it('lists each visit once as it grows and ends', async () => {
  const recentVisits = await setStage().openPage().import('recentVisits');
  const views = ['ann 09:00', 'bob 09:05', 'ann 09:10', 'bob 10:00'].map((text) => {
    const [user, time] = text.split(' ');
    return { user, at: `2025-03-03T${time}Z` };
  });
  const lists = await lastValueFrom(recentVisits(from(views)).pipe(toArray()));
  expect(lists.at(-2).map(({ key, value, timing }) => `${key} ${value} ${timing}`)).toEqual([
    'ann 2 onTime',
    'bob 1 onTime',
    'bob 1 early',
  ]);
});

it('writes hourly sums from a Node pipeline', async () => {
  const { openPage, files } = setStage();
  await openPage().run(samples.find(({ body }) => body.includes('hourly.ndjson')));
  expect(files.get('hourly.ndjson').trim().split('\n').map(JSON.parse)).toEqual([
    [START, '/home', 8200],
    [START, '/cart', 900],
    [START + 3_600_000, '/home', 4100],
  ]);
});
