import type { Job } from '../options.js';
import type { Committer } from './committer.js';
import type { Processor } from './processor.js';

const DECODE_PATIENCE = 10_000;
const PATIENCE = 30_000;
const DAY = 86_400_000;

/** Gives a function that says what is wrong with a partition that has had no error, if anything. Call it often. */
export function healthOf(
  job: Job,
  partition: number,
  processor: Processor,
  committer: Committer,
): () => string | undefined {
  const { cursor, machine } = processor;
  const name = `partition ${partition} of "${job.topics.input}"`;
  let { reached } = cursor;
  let movedAt = performance.now();

  return () => {
    const now = performance.now();
    if (cursor.reached !== reached || !cursor.lag) movedAt = now;
    reached = cursor.reached;
    if (now - (committer.busySince ?? now) > PATIENCE) {
      return `a commit of ${name} has taken over ${PATIENCE / 1000} s: encode or the broker does not answer.`;
    }
    if (processor.decoding && now - movedAt > DECODE_PATIENCE) {
      const record = processor.describe(processor.decoding);
      return `decode has given no element for ${record} in ${DECODE_PATIENCE / 1000} s, and the worker waits for it.`;
    }
    if (now - movedAt > PATIENCE) {
      const causes = "A transaction may be open in it, or the client's log may say why";
      return `${name} has unread records, but none has come for ${PATIENCE / 1000} s. ${causes}.`;
    }
    if (processor.dropCount && machine.watermark() > Date.now() + DAY) {
      const cure = 'Set maxAhead, and see "A record from the future" in docs/kafka.md';
      return `the watermark of ${name} is over a day ahead of the clock, so what happens now is late. ${cure}.`;
    }
    return undefined;
  };
}
