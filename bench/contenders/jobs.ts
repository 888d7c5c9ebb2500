import { from, Subject } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { isLeft, joinOf } from '../../conformance/joins.js';
import { patternOf } from '../../conformance/patterns.js';
import { BOUND, type Contender, type Event, type JobWorkload } from '../workloads.js';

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

export const intervalJoin: Contender<JobWorkload> = ({ name, join }, events) => {
  if (!join) throw new Error(`The workload ${name} has no join.`);
  const tally = { panes: 0, total: 0 };
  const [lefts, rights] = [new Subject<Event>(), new Subject<Event>()];
  lefts
    .pipe(lib.joinByEventTime(rights, { ...joinOf(join), watermark: replayWatermark() }))
    .subscribe(({ left, right }) => {
      tally.panes++;
      tally.total += left.value + right.value;
    });
  for (const event of events) (isLeft(event) ? lefts : rights).next(event);
  lefts.complete();
  rights.complete();
  return tally;
};
