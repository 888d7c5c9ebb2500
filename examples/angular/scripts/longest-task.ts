// `npm run bench:browser`: how long the dashboard holds Chromium's main thread at a time.
import { cpus } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { feedIs, press } from '../testing/actions.js';
import { withExample } from '../testing/with-example.js';

/** The main thread's tasks, from a trace, since the Long Tasks API shows none under 50 ms. Times are in µs. */
function tasksOf(trace) {
  const { traceEvents } = JSON.parse(trace);
  const marks = traceEvents.filter(({ name }) => name.startsWith('phase:')).sort((a, b) => a.ts - b.ts);
  const isOnMainThread = ({ pid, tid }) => pid === marks[0].pid && tid === marks[0].tid;
  const tasks = traceEvents.filter((event) => event.name === 'RunTask' && event.dur && isOnMainThread(event));
  return marks.map(({ name, ts: end }, index) => {
    // A mark ends its phase. The task that it falls in belongs to that phase.
    const start = marks[index - 1]?.ts ?? tasks.reduce((first, { ts }) => Math.min(first, ts), end) - 1;
    return { phase: name.slice(6), length: end - start, tasks: tasks.filter(({ ts }) => ts > start && ts <= end) };
  });
}

function summary({ phase, length, tasks }) {
  const longest = (field) => Math.round(tasks.reduce((most, task) => Math.max(most, task[field] ?? 0), 0) / 1000);
  return {
    phase,
    seconds: Number((length / 1e6).toFixed(1)),
    'longest task, ms': longest('dur'),
    'longest in CPU time, ms': longest('tdur'),
    'tasks over 50 ms': tasks.filter(({ dur }) => dur > 50_000).length,
    'CPU, %': Math.round((100 * tasks.reduce((sum, { tdur = 0 }) => sum + tdur, 0)) / length),
  };
}

await withExample(async (browser, server) => {
  const page = await browser.newPage({ viewport: { width: 1280, height: 900 } });
  const endPhase = (name) => page.evaluate((mark) => void performance.mark(mark), `phase:${name}`);
  const catchUp = async () => {
    await page.waitForFunction(`document.querySelector('app-feed-status').textContent.trim() === 'Live'`, null, {
      polling: 250,
      timeout: 300_000,
    });
    // The last series comes within a second.
    await sleep(1000);
  };
  // Start-up ends where the feed begins.
  await page.addInitScript(`window.WebSocket = class extends WebSocket {
    constructor(url) {
      super(url);
      if (url.endsWith('since=0')) this.addEventListener('open', () => performance.mark('phase:start-up'));
    }
  }`);

  await browser.startTracing(page, { categories: ['disabled-by-default-devtools.timeline', 'blink.user_timing'] });
  await page.goto(server.url);
  await catchUp();
  await endPhase('5 min of history');
  await sleep(20_000);
  await endPhase('live');
  await press(page, 'Cut the connection');
  await feedIs(page, 'Offline');
  await sleep(30_000);
  await endPhase('outage');
  await press(page, 'Reconnect');
  await catchUp();
  await endPhase('backlog');
  const trace = await browser.stopTracing();

  console.log(`Chromium ${browser.version()}, ${cpus().length} × ${cpus()[0].model}; 50 services, 2,000 requests/s`);
  console.table(tasksOf(trace.toString()).map(summary));
});
