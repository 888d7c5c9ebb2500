// Runs each default limit into its error, on the built package, in a process with a cap on heap and time. Then steps
// that make millions of panes, in a small heap. An argument picks the checks whose names contain it.
import { spawnSync } from 'node:child_process';

const HEAP_MB = 1536;
const SMALL_HEAP_MB = 256;
/** Just enough to save a million counts. */
const SAVING_HEAP_MB = 340;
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

/** The same under the rule of order, each with the limit that stops it. */
const orderedRunaways: Record<string, readonly [string, string]> = {
  'a queue that time never reaches': ['lib.sortByEventTime({ ...inOrder, timestamp: () => 0 })', 'bufferedElements'],
  'a queue of distinct ids': [
    'lib.sortByEventTime({ ...inOrder, timestamp: () => 0, distinctBy: (n) => n })',
    'bufferedElements',
  ],
  'a queue of one-off keys and ids': [
    'lib.alertByEventTime({ ...inOrder, timestamp: () => 0, key: (n) => n, distinctBy: (n) => n, when: yes })',
    'bufferedElements',
  ],
  'a queue before windows': ['windows({ window: tumbling(10) }), lib.withOrder()', 'bufferedElements'],
  'processes that never forget': [
    'lib.processByEventTime({ ...inOrder, key: (n) => n, onElement: () => ({ state: 1 }) })',
    'openWindows',
  ],
  'a deadline that always comes back': [
    `lib.processByEventTime({
      ...inOrder, timestamp: (n) => n * 1e12,
      onElement: () => ({ state: 1 }), deadline: (due) => due, onDeadline: (due) => ({ state: due + 1 }),
    })`,
    'timersPerStep',
  ],
  'alerts that never end': ["lib.alertByEventTime({ ...inOrder, key: (n) => n, when: yes, for: '1d' })", 'openWindows'],
  'attempts of one key': ["lib.matchByEventTime({ ...inOrder, steps: [yes, no], within: '1d' })", 'attemptsPerKey'],
  'attempts of one-off keys': [
    "lib.matchByEventTime({ ...inOrder, key: (n) => n, steps: [yes, no], within: '1d' })",
    'openWindows',
  ],
  'a few attempts of many keys': [
    "lib.matchByEventTime({ ...inOrder, key: (n) => n >> 2, steps: [yes, no], within: '1d' })",
    'bufferedElements',
  ],
  'an interval join of one key, with a silent side': [
    'lib.joinByEventTime(NEVER, { ...sides(), after: 1 })',
    'bufferedElements',
  ],
  'an interval join of one-off keys': ['lib.joinByEventTime(NEVER, { ...sides((n) => n), after: 1 })', 'openWindows'],
  'an as-of join': ['lib.joinAsOf(NEVER, { ...sides((n) => n), maxGap: 1 })', 'bufferedElements'],
};

const TOO_MANY = 'which is over maxWaiting (1000)';

/** Each with what it must print. */
const largeSteps: Record<string, readonly [string, string]> = {
  'sliding windows under snapshots': ['hourly().pipe(saving())', '3600000 panes, 0 lost'],
  'sliding windows under panesOf': ['from(lib.panesOf(hourlyMachine(), Array(1000).keys()))', '3600000 panes, 0 lost'],
  'sliding windows under delivery': [
    'hourly().pipe(saving(), sending())',
    `${TOO_MANY}; check that send completes, or raise the limit. 0 panes, 3600000 lost`,
  ],
  'empty windows a day later under snapshots': ['dayLater()', '4323000 panes, 0 lost'],
  'empty windows a day later under delivery': ['dayLater().pipe(sending())', TOO_MANY],
};

const programOf = (panes: string): string => `
  import { concat, from, NEVER, range } from 'rxjs';
  import * as lib from 'rxjs-event-time';
  const { countOf, globalWindow, sliding, tumbling, withAggregate, withTrigger } = lib;
  let [emitted, lost, text] = [0, 0, null];
  const endless = range(0, Infinity);
  const windows = (options) => lib.windowByEventTime({ timestamp: () => 0, ...options });
  const inOrder = { timestamp: (n) => n, watermark: lib.boundedOutOfOrderness(0, { idleAfter: Infinity }) };
  const [yes, no] = [() => true, () => false];
  const again = () => ({ timers: [lib.registerEventTimeTimer(0)] });

  const sides = (key) => ({
    left: { timestamp: (n) => 1.7e12 + n, key },
    right: { timestamp: (n) => 1.7e12 + n, key },
    watermark: lib.boundedOutOfOrderness(0, { idleAfter: Infinity }),
  });

  const byKey = { key: (n) => n, timestamp: () => 1.7e12 };
  const onDropped = ({ count }) => (lost += count);
  const saving = () => lib.withSnapshots({ every: '1s', save: (saved) => (text = saved), restore: text });
  const sending = () => lib.withDelivery({ send: () => NEVER, maxWaiting: 1000 });
  const hourly = () => range(1000).pipe(windows({ ...byKey, window: sliding('1h', '1s'), onDropped }), withAggregate(countOf()));
  const hourlyMachine = () =>
    lib.createWindowMachine({ ...byKey, timeDomain: 'event', window: sliding('1h', '1s'), aggregate: countOf() });
  const minutes = (source, options) =>
    source.pipe(
      windows({ ...byKey, window: tumbling('1m'), onDropped, ...options }),
      withAggregate(countOf()),
      lib.withEmptyWindows({ for: '1d' }),
      saving(),
    );
  function dayLater() {
    minutes(concat(range(3000), NEVER)).subscribe().unsubscribe();
    return minutes(from([]), { watermarks: [1.7e12 + 25 * 3_600_000] });
  }

  function savedAndRestored() {
    const counts = (source) => source.pipe(windows({ ...byKey, window: tumbling('1m'), onDropped }), withAggregate(countOf()), saving());
    counts(concat(range(1e6), NEVER)).subscribe().unsubscribe();
    return counts(from([]));
  }

  const report = (error) => console.log(error?.message ?? '', emitted, 'panes,', lost, 'lost');
  try {
    ${panes}.subscribe({ next: () => emitted++, error: report, complete: report });
  } catch (error) {
    report(error);
  }`;

function check(name: string, panes: string, expected: string, heap: number): void {
  if (!name.includes(process.argv[2] ?? '')) return;
  const started = performance.now();
  const args = [`--max-old-space-size=${heap}`, '--input-type=module', '--eval', programOf(panes)];
  const { stdout, stderr, status } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: SECONDS * 1000 });
  const isRight = status === 0 && stdout.includes(expected);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  console.log(
    `${isRight ? 'ok' : 'FAILED'} in ${seconds} s under ${heap} MB, ${name}: ${stdout.trim() || stderr.trim()}`,
  );
  if (!isRight) process.exitCode = 1;
}

for (const [limit, panes] of Object.entries(runaways)) check(limit, panes, `is over limits.${limit}`, HEAP_MB);
for (const [name, [operators, limit]] of Object.entries(orderedRunaways)) {
  check(`in order, ${name}`, `endless.pipe(${operators})`, `is over limits.${limit}`, HEAP_MB);
}
for (const [name, [panes, expected]] of Object.entries(largeSteps)) check(name, panes, expected, SMALL_HEAP_MB);
check(
  'a million counts restored in the heap that saved them',
  'savedAndRestored()',
  '1000000 panes, 0 lost',
  SAVING_HEAP_MB,
);
