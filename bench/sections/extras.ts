import type { ContenderName } from '../contenders/index.js';
import { loop } from '../contenders/loops/index.js';
import { inNode, measure } from '../processes.js';
import { race } from '../race.js';
import { checkAgreement, judged, millions, row, table } from '../report.js';
import type { Settings } from '../settings.js';
import { generate, type Workload, workloadNamed } from '../workloads.js';

const PURE_STEP_FLOOR = 1e6;
const HOUR_BY_SECOND: Workload = {
  ...workloadNamed('sliding-60'),
  name: 'an hour sliding by a second',
  window: { type: 'sliding', size: 3_600_000, slide: 1000 },
};

export async function extras(settings: Settings): Promise<void> {
  const { against } = settings;
  const tumbling = workloadNamed('tumbling');
  const ways: [title: string, ContenderName, Workload][] = [
    ['tumbling, processing time', 'processingTime', tumbling],
    ['tumbling, a fold of the pure step', 'pureStep', tumbling],
    [HOUR_BY_SECOND.name, 'operators', HOUR_BY_SECOND],
  ];
  table('Other ways of running, in million events a second', 'Case', 'Ours', ...(against ? [against.name] : []));
  for (const [title, contender, workload] of ways) {
    const speeds = await race({
      ours: inNode(contender, workload, settings),
      against: against && inNode(contender, workload, settings, against),
    });
    // On the real clock, the number of panes depends on when the pass ran.
    if (contender !== 'processingTime') checkAgreement(title, { ...speeds, loop: loop(workload, generate(workload)) });
    const isMet = contender !== 'pureStep' || speeds.ours.eventsPerSecond >= PURE_STEP_FLOOR;
    row(title, judged(millions(speeds.ours), isMet), ...(against ? [millions(speeds.against)] : []));
  }

  table('Longest single step', 'Workload', 'ms');
  for (const workload of [...settings.workloads, HOUR_BY_SECOND]) {
    row(workload.name, measure('longestStep', workload).toFixed(1));
  }
}
