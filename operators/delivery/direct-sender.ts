import { MAX_OVERSHOOT } from './queue.js';
import type { Sender, SenderContext } from './sender.js';

/** A step that makes more does not hold them back, since it may make millions. */
const MAX_HELD = 10_000;

/** Without `withDelivery`, an output waits only for its step to end, or for a subscriber if this one has left. */
export function directSender({ queue, subscriber, emit }: SenderContext): Sender {
  function advance(): void {
    while (queue.size && !subscriber.closed) emit(queue.take()?.value);
  }

  return {
    advance,
    stop: advance,
    label: (output) => output,
    keepUp(made, size) {
      if (made > MAX_HELD) advance();
      if (queue.size !== size + MAX_OVERSHOOT || !subscriber.closed) return;
      const problem = `the subscriber left with over ${queue.size} panes of one step to come`;
      throw new RangeError(`withSnapshots: ${problem}, which are too many to save; the last snapshot stands.`);
    },
  };
}
