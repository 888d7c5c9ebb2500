import { Subject } from 'rxjs';
import { tallyOf, windowed } from '../contenders/library.js';
import { type Event, generate, type Workload } from '../workloads.js';

/** The longest that one element held the thread, in ms, garbage collection included, on a second and warm pass. */
export function longestStep(workload: Workload): number {
  const events = generate(workload);
  const pass = (): number => {
    const source = new Subject<Event>();
    tallyOf(source.pipe(windowed(workload)));
    let longest = 0;
    let before = performance.now();
    for (const event of events) {
      source.next(event);
      const now = performance.now();
      longest = Math.max(longest, now - before);
      before = now;
    }
    return longest;
  };
  pass();
  return pass();
}
