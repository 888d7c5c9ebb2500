import { Subject } from 'rxjs';
import * as lib from 'rxjs-event-time';

const ELEMENTS = 400_000;
const MAX_GROWTH = 4;

/**
 * One key gets an element a millisecond, on each side in turn, and each has one partner. The watermark's bound makes it
 * hold that many elements. Gives the CPU time for each, in microseconds.
 */
function busyKey(held: number): number {
  const [left, right] = [new Subject<number>(), new Subject<number>()];
  const side = { timestamp: (n: number) => n };
  const watermark = lib.boundedOutOfOrderness(held, { idleAfter: Infinity });
  let pairs = 0;
  left.pipe(lib.joinByEventTime(right, { left: side, right: side, after: 1, watermark })).subscribe(() => pairs++);
  const started = process.cpuUsage();
  for (let n = 0; n < ELEMENTS; n++) (n % 2 ? right : left).next(n);
  const { user, system } = process.cpuUsage(started);
  if (pairs !== ELEMENTS / 2) throw new Error(`There were ${pairs} pairs.`);
  return (user + system) / ELEMENTS;
}

export const cases: Record<string, () => string> = {
  'an element of a join with one partner, on a key that holds 100, and 100,000'() {
    busyKey(100);
    const [few, many] = [busyKey(100), busyKey(100_000)];
    if (many > few * MAX_GROWTH) process.exitCode = 1;
    return `${few.toFixed(2)} µs, and ${many.toFixed(2)} µs`;
  },
};
