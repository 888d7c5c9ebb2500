import { from } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { patternOf } from '../../conformance/patterns.js';
import { BOUND, type Contender, type JobWorkload } from '../workloads.js';

// As in JobBenchmark.java, each result counts as a pane, and the total is of its elements' values.

const replayWatermark = (): ReturnType<typeof lib.boundedOutOfOrderness> =>
  lib.boundedOutOfOrderness(BOUND, { idleAfter: Infinity });

export const pattern: Contender<JobWorkload> = ({ name, match }, events) => {
  if (!match) throw new Error(`The workload ${name} has no pattern.`);
  const tally = { panes: 0, total: 0 };
  from(events)
    .pipe(lib.matchByEventTime({ ...patternOf(match), watermark: replayWatermark() }))
    .subscribe(({ elements }) => {
      tally.panes++;
      for (const { value } of elements) tally.total += value;
    });
  return tally;
};
