// Runs each default limit into its error, on the built package, in a process with a cap on heap and time.
import { spawnSync } from 'node:child_process';

const HEAP_MB = 1536;
const SECONDS = 120;

const runaways = {
  openWindows: 'endless.pipe(windows({ window: tumbling(10), key: (n) => n }), withAggregate(countOf()))',
  bufferedElements: 'endless.pipe(windows({ window: globalWindow() }))',
  windowsPerElement: "endless.pipe(windows({ window: sliding('1d', 1) }))",
  timersPerStep: `endless.pipe(
    windows({ window: tumbling(1e9), timestamp: (n) => n }),
    withTrigger({ initial: 0, onElement: again, onEventTime: again }),
  )`,
};

const programOf = (panes: string): string => `
  import { range } from 'rxjs';
  import * as lib from 'rxjs-event-time';
  const { countOf, globalWindow, sliding, tumbling, withAggregate, withTrigger } = lib;
  const endless = range(0, Infinity);
  const windows = (options) => lib.windowByEventTime({ timestamp: () => 0, ...options });
  const again = () => ({ timers: [lib.registerEventTimeTimer(0)] });
  const report = (error) => console.log(error.message);
  try {
    ${panes}.subscribe({ error: report });
  } catch (error) {
    report(error);
  }`;

for (const [limit, panes] of Object.entries(runaways)) {
  const started = performance.now();
  const args = [`--max-old-space-size=${HEAP_MB}`, '--input-type=module', '--eval', programOf(panes)];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: SECONDS * 1000 });
  const isCaught = status === 0 && stdout.includes(`is over limits.${limit}`);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(`${isCaught ? 'ok' : 'FAILED'} in ${seconds} s under ${HEAP_MB} MB: ${stdout.trim() || stderr.trim()}`);
  if (!isCaught) process.exitCode = 1;
}
