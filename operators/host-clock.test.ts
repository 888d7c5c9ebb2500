import { Subject, VirtualTimeScheduler } from 'rxjs';
import { expect, it, vi } from 'vitest';
import * as lib from './index.js';

const fire = () => 'FIRE';

/** Gives two elements to a trigger that may go by either clock, and so does not say that it needs the host's. */
function feed(onElement) {
  const scheduler = new VirtualTimeScheduler();
  const now = vi.spyOn(scheduler, 'now');
  const source = new Subject();
  const panes = [];
  source
    .pipe(
      lib.windowByEventTime({ window: lib.tumbling(10), timestamp: (at) => at, scheduler }),
      lib.withTrigger(lib.defineTrigger({ initial: null, onElement, onEventTime: fire, onProcessingTime: fire })),
    )
    .subscribe(({ count }) => panes.push([scheduler.frame, count]));
  for (const frame of [500, 700]) {
    scheduler.frame = frame;
    source.next(1);
  }
  scheduler.flush();
  return { now, panes };
}

it.each([
  ['by name', (context) => context.processingTime],
  ['by destructuring', ({ processingTime }) => processingTime],
  ['from a copy', (context) => ({ ...context }).processingTime],
])("a trigger that reads processingTime %s gets the host's time, from the first element on", (_how, read) => {
  const times = [];
  feed((...args) => (times.push(read(args[2])), 'CONTINUE'));
  expect(times).toEqual([500, 700]);
});

it('a timer on the processing clock runs, though the trigger never read the time', () => {
  expect(feed(() => ({ timers: [lib.registerProcessingTimeTimer(900)] })).panes).toEqual([[900, 2]]);
});

it("the host's clock is not read for a trigger that does not need it", () => {
  expect(feed((_state, _element, { timestamp }) => ({ state: timestamp })).now).not.toHaveBeenCalled();
});
