import type { ContenderName } from '../contenders/index.js';
import { inFlink, inNode } from '../processes.js';
import { race } from '../race.js';
import { checkAgreement, judged, millions, ratioOf, row, table } from '../report.js';
import type { Settings } from '../settings.js';
import { jobWorkloads, workloadNamed } from '../workloads.js';

/** For each workload: who runs it, and how many times as fast as Flink that must be. */
const JOBS: Record<string, { readonly contender: ContenderName; readonly floor: number }> = {
  funnel: { contender: 'pattern', floor: 5 },
  'interval-join': { contender: 'intervalJoin', floor: 2 },
};

const ORDERED_FLOOR = 0.25;
const ORDERED = 'tumbling, withOrder';

/** The operators under the rule of order. */
export async function jobs(settings: Settings): Promise<void> {
  table('In order, in million events a second', 'Job', 'Ours', 'Beside', 'Its speed', 'Ratio', 'Floor', 'Results');
  for (const workload of jobWorkloads.filter(({ name }) => name.includes(settings.match))) {
    const job = JOBS[workload.name];
    if (!job) continue;
    const { ours, flink } = await race({
      ours: inNode(job.contender, workload, settings),
      flink: settings.runsFlink ? inFlink(workload) : undefined,
    });
    checkAgreement(workload.name, { ours, flink });
    const ratio = flink ? judged(ratioOf(ours, flink).toFixed(2), ratioOf(ours, flink) >= job.floor) : '-';
    row(workload.name, millions(ours), 'Flink', millions(flink), ratio, String(job.floor), String(ours.panes));
  }
  if (ORDERED.includes(settings.match)) await orderedTumbling(settings);
}

async function orderedTumbling(settings: Settings): Promise<void> {
  const workload = workloadNamed('tumbling');
  const { ours, plain } = await race({
    ours: inNode('ordered', workload, settings),
    plain: inNode('operators', workload, settings),
  });
  checkAgreement(ORDERED, { ours, plain });
  const ratio = judged(ratioOf(ours, plain).toFixed(2), ratioOf(ours, plain) >= ORDERED_FLOOR);
  row(ORDERED, millions(ours), 'without', millions(plain), ratio, String(ORDERED_FLOOR), String(ours.panes));
}
