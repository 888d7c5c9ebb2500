// Usage: npm run bench [-- SECTION... WORKLOAD... --no-flink --chart FILE]. Sections: speed, extras, scale, memory.
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { chartOf, type ChartRow } from './chart.js';
import { groupByCanDo } from './contenders/group-by.js';
import { retentionCases } from './probes/retention.js';
import type { Speed } from './probes/speed.js';
import { hasJava, measure, measureFlink } from './processes.js';
import { type Workload, workloadNamed, workloads } from './workloads.js';

/** How many times as fast as Flink each workload must be. */
const FLOORS: Record<string, number> = {
  tumbling: 1.5,
  'many-keys': 1.5,
  'sliding-5': 5,
  'sliding-60': 50,
  session: 5,
  'count-evictor': 3,
};
const RETENTION_LIMIT = 3e6;
const HOUR_BY_SECOND: Workload = {
  ...workloadNamed('sliding-60'),
  name: 'an hour sliding by a second',
  window: { type: 'sliding', size: 3_600_000, slide: 1000 },
};

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'no-flink': { type: 'boolean' }, chart: { type: 'string' } },
});
const sections = { speed, extras, scale, memory };
const named = positionals.filter((word) => !(word in sections)).map(workloadNamed);
const chosen = named.length ? named : workloads;

const millions = (rate: Speed | undefined): string => (rate ? (rate.eventsPerSecond / 1e6).toPrecision(3) : '-');
const row = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

function table(title: string, ...headings: string[]): void {
  console.log(`\n${title}\n`);
  row(...headings);
  row(...headings.map(() => '---'));
}

function judged(figure: string, isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return isMet ? figure : `${figure} MISSED`;
}

function agreed(name: string, results: readonly (Speed | undefined)[]): void {
  const tallies = new Set(results.flatMap((result) => (result ? `${result.panes} panes, total ${result.total}` : [])));
  if (tallies.size > 1) throw new Error(`The contenders disagree on ${name}: ${[...tallies].join('; ')}.`);
}

function speed(): void {
  const runsFlink = !flags['no-flink'] && hasJava();
  if (!runsFlink)
    console.log(`\nFlink is skipped: ${flags['no-flink'] ? '--no-flink' : 'it needs JDK 17 and Maven on PATH'}.`);
  table(
    'Million events a second',
    'Workload',
    'Ours',
    'Flink',
    'Loop',
    'groupBy',
    'Ours / Flink',
    'Floor',
    'Ours / loop',
    'Panes',
  );
  const chart: ChartRow[] = [];
  for (const workload of chosen) {
    const { name } = workload;
    const ours = measure('speed', workload, 'operators');
    const flink = runsFlink ? measureFlink(name) : undefined;
    const loop = measure('speed', workload, 'loop');
    const groupBy = groupByCanDo(workload) ? measure('speed', workload, 'groupBy') : undefined;
    agreed(name, [ours, flink, loop, groupBy]);
    const floor = FLOORS[name] ?? 1;
    const ratio = flink && ours.eventsPerSecond / flink.eventsPerSecond;
    const ofFlink = ratio === undefined ? '-' : judged(ratio.toFixed(1), ratio >= floor);
    const ofLoop = `${Math.round((100 * ours.eventsPerSecond) / loop.eventsPerSecond)}%`;
    row(name, ...[ours, flink, loop, groupBy].map(millions), ofFlink, String(floor), ofLoop, String(ours.panes));
    chart.push({ name, ours: ours.eventsPerSecond, flink: flink?.eventsPerSecond ?? 0, loop: loop.eventsPerSecond });
  }
  if (flags.chart) writeFileSync(flags.chart, chartOf(chart));
}

function extras(): void {
  const tumbling = workloadNamed('tumbling');
  table('Other ways of running', 'Case', 'Million events a second');
  row('tumbling, earlyAndLate({ early: countTrigger(50) })', millions(measure('speed', tumbling, 'earlyAndLate')));
  row('tumbling, processing time', millions(measure('speed', tumbling, 'processingTime')));
  const pure = measure('speed', tumbling, 'pureStep');
  agreed('the pure step', [pure, measure('speed', tumbling, 'loop')]);
  row('tumbling, a fold of the pure step', judged(millions(pure), pure.eventsPerSecond >= 1e6));
  const hour = measure('speed', HOUR_BY_SECOND, 'operators');
  agreed(HOUR_BY_SECOND.name, [hour, measure('speed', HOUR_BY_SECOND, 'loop')]);
  row(`${HOUR_BY_SECOND.name} (${hour.panes} panes)`, millions(hour));

  table('Longest single step', 'Workload', 'ms');
  for (const workload of [...chosen, HOUR_BY_SECOND]) row(workload.name, measure('longestStep', workload).toFixed(1));
}

function scale(): void {
  table('Nanoseconds an event / bytes an open window', 'Workload', 'As it is', '10 × events', '10 × keys');
  for (const workload of chosen) {
    const sizes = [workload, { ...workload, events: workload.events * 10 }, { ...workload, keys: workload.keys * 10 }];
    const results = sizes.map((size) => measure('scale', size));
    row(
      workload.name,
      ...results.map((each) => `${each.nanosPerEvent.toFixed(0)} / ${each.bytesPerWindow.toFixed(0)}`),
    );
  }
}

function memory(): void {
  table('Held by a live subscription after a million elements', 'Case', 'MB');
  for (const name of Object.keys(retentionCases) as (keyof typeof retentionCases)[]) {
    const bytes = measure('retention', name);
    row(name, judged((bytes / 1e6).toFixed(2), bytes < RETENTION_LIMIT));
  }
}

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}`);
const asked = Object.entries(sections).filter(([name]) => positionals.includes(name));
for (const [, section] of asked.length ? asked : Object.entries(sections)) section();
