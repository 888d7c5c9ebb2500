import { BATCH_SIZE, EARLY_EVERY } from '../contenders/library.js';
import { counting } from '../contenders/loops/counting.js';
import { inNode } from '../processes.js';
import { race } from '../race.js';
import { checkAgreement, judged, millions, ratioOf, row, table } from '../report.js';
import type { Settings } from '../settings.js';
import { generate, type Tally, workloadNamed } from '../workloads.js';

const EARLY_AND_LATE_FLOOR = 0.5;

/** Triggers that Flink lacks, on the events and windows of count-trigger and in turns with it. */
export async function builtInTriggers(settings: Settings): Promise<void> {
  const workload = workloadNamed('count-trigger');
  const { countTrigger, earlyAndLate, countOrTimeout } = await race({
    countTrigger: inNode('operators', workload, settings),
    earlyAndLate: inNode('earlyAndLate', workload, settings),
    countOrTimeout: inNode('countOrTimeout', workload, settings),
  });

  const { size } = workload.window as { size: number };
  const events = generate(workload);
  const recount = (every: number, purges: boolean): Tally =>
    counting(events, { size, slide: size, every, purges, firesAtEnd: true });
  checkAgreement('earlyAndLate', { earlyAndLate, loop: recount(EARLY_EVERY, false) });
  checkAgreement('countOrTimeoutTrigger', { countOrTimeout, loop: recount(BATCH_SIZE, true) });

  const early = ratioOf(earlyAndLate, countTrigger);
  table('Other triggers on the same events', 'Trigger', 'Million events a second', 'Of count-trigger', 'Floor');
  row('count-trigger', millions(countTrigger), '1', '-');
  row(
    `earlyAndLate({ early: countTrigger(${EARLY_EVERY}) })`,
    millions(earlyAndLate),
    judged(early.toFixed(2), early >= EARLY_AND_LATE_FLOOR),
    String(EARLY_AND_LATE_FLOOR),
  );
  row(
    `countOrTimeoutTrigger(${BATCH_SIZE}, '1h')`,
    millions(countOrTimeout),
    ratioOf(countOrTimeout, countTrigger).toFixed(2),
    '-',
  );
}
