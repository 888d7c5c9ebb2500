import { writeFileSync } from 'node:fs';
import { groupByCanDo } from '../contenders/group-by.js';
import { pictureOf } from '../picture.js';
import { inFlink, inNode } from '../processes.js';
import { race } from '../race.js';
import { checkAgreement, judged, millions, ratioOf, row, table } from '../report.js';
import type { Settings } from '../settings.js';
import type { Speed, Workload } from '../workloads.js';
import { builtInTriggers } from './triggers.js';

/** How many times as fast as Flink each workload must be. They guard what was reached; the goal is 2 on every row. */
const FLOORS: Record<string, number> = {
  tumbling: 1.1,
  'many-keys': 1.1,
  'sliding-5': 3.8,
  'sliding-60': 45,
  session: 4.5,
  'count-evictor': 2.8,
  'count-trigger': 1,
  'custom-trigger': 0.9,
  'sliding-trigger': 1.8,
  'time-evictor': 2.8,
  'session-trigger': 2.8,
};

interface Result extends Record<'flink' | 'loop' | 'groupBy' | 'against', Speed | undefined> {
  readonly name: string;
  readonly ours: Speed;
}

type Column = readonly [heading: string, cell: (result: Result) => string];

async function resultOf(workload: Workload, settings: Settings): Promise<Result> {
  const { runsFlink, runsLoop, runsGroupBy, against } = settings;
  const speeds = await race({
    ours: inNode('operators', workload, settings),
    flink: runsFlink ? inFlink(workload) : undefined,
    against: against && inNode('operators', workload, settings, against),
    loop: runsLoop ? inNode('loop', workload, settings) : undefined,
    groupBy: runsGroupBy && groupByCanDo(workload) ? inNode('groupBy', workload, settings) : undefined,
  });
  checkAgreement(workload.name, speeds);
  const progress = Object.entries(speeds).map(([name, rate]) => `${name} ${millions(rate)}`);
  console.error(`${workload.name}: ${progress.sort().join(', ')}`);
  return { name: workload.name, ...speeds };
}

function ofFlink({ name, ours, flink }: Result): string {
  if (!flink) return '-';
  return judged(ratioOf(ours, flink).toFixed(2), ratioOf(ours, flink) >= (FLOORS[name] ?? Infinity));
}

function columnsFor({ runsFlink, runsLoop, runsGroupBy, against }: Settings): Column[] {
  const when = (isShown: boolean, ...columns: Column[]): Column[] => (isShown ? columns : []);
  return [
    ['Workload', ({ name }) => name],
    ['Ours', ({ ours }) => millions(ours)],
    ...when(
      runsFlink,
      ['Flink', ({ flink }) => millions(flink)],
      ['Ours / Flink', ofFlink],
      ['Floor', ({ name }) => String(FLOORS[name])],
    ),
    ...when(
      runsLoop,
      ['Loop', ({ loop }) => millions(loop)],
      ['Ours / loop', ({ ours, loop }) => (loop ? `${Math.round(100 * ratioOf(ours, loop))}%` : '-')],
    ),
    ...when(runsGroupBy, ['groupBy', ({ groupBy }) => millions(groupBy)]),
    ...when(
      against !== undefined,
      [`${against?.name}`, (result) => millions(result.against)],
      [`Ours / ${against?.name}`, (result) => (result.against ? ratioOf(result.ours, result.against).toFixed(2) : '-')],
    ),
    ['Panes', ({ ours }) => String(ours.panes)],
  ];
}

const leadOf = ({ ours, flink, against, loop }: Result): number => ratioOf(ours, flink ?? against ?? loop ?? ours);

export async function speed(settings: Settings): Promise<void> {
  const results: Result[] = [];
  for (const workload of settings.workloads) results.push(await resultOf(workload, settings));
  results.sort((a, b) => leadOf(a) - leadOf(b));

  const columns = columnsFor(settings);
  table('Million events a second, lowest ratio first', ...columns.map(([heading]) => heading));
  for (const result of results) row(...columns.map(([, cell]) => cell(result)));

  if (settings.picture !== undefined) draw(results, settings.picture);
  if (results.some(({ name }) => name === 'count-trigger')) await builtInTriggers(settings);
}

function draw(results: readonly Result[], file: string): void {
  const rows = results.map(({ name, ours, flink, loop }) => ({
    name,
    ours: ours.eventsPerSecond,
    flink: flink?.eventsPerSecond ?? 0,
    loop: loop?.eventsPerSecond ?? 0,
  }));
  writeFileSync(file, pictureOf(rows));
}
