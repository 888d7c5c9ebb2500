import { describeDecision, type InspectEvent, type KeyedInspectEvent } from '../src/machine/index.js';
import { checkFunction } from '../src/options/checks.js';

/**
 * A ready-made `inspect` option that writes a line for each decision, to the console unless you pass `write`.
 * The last line of each step says what the watermark is and what it must reach.
 */
export function logDecisions(
  write = (line: string): void => {
    console.log(line);
  },
): (event: InspectEvent<unknown, unknown> | KeyedInspectEvent<unknown, unknown>) => void {
  checkFunction('logDecisions', 'write', write);
  return (event) => {
    write(describeDecision(event));
  };
}
