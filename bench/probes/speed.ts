import { plainGroupBy } from '../contenders/group-by.js';
import { earlyAndLate, operators, processingTime, pureStep } from '../contenders/library.js';
import { loop } from '../contenders/loops.js';
import { generate, type Tally, type Workload } from '../workloads.js';

const contenders = { operators, loop, groupBy: plainGroupBy, earlyAndLate, processingTime, pureStep };

export interface Speed extends Tally {
  readonly eventsPerSecond: number;
}

const WARM_UPS = 2;
const RUNS = 3;
/** A contender this slow is warm within its first pass, and five would take minutes. */
const SLOW_PASS_MS = 8000;

/** As Benchmark.java does: two passes to warm up, then the median of three. */
export function speed(workload: Workload, contender: keyof typeof contenders): Speed {
  const events = generate(workload);
  const passes: Speed[] = [];
  while (passes.length < WARM_UPS + RUNS) {
    const started = performance.now();
    const tally = contenders[contender](workload, events);
    const elapsed = performance.now() - started;
    const pass = { ...tally, eventsPerSecond: (events.length / elapsed) * 1000 };
    if (elapsed > SLOW_PASS_MS) return pass;
    passes.push(pass);
  }
  return passes.slice(WARM_UPS).sort((a, b) => a.eventsPerSecond - b.eventsPerSecond)[RUNS >> 1] as Speed;
}
