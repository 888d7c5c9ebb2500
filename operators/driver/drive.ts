import { from, type ObservableInput, Subscriber } from 'rxjs';
import { InvalidElementError } from '../../src/input/invalid-element.js';
import { toWatermark } from '../../src/input/timestamp.js';
import { nextTimer } from '../../src/engine/clocks.js';
import type { Config } from '../../src/engine/config.js';
import { startRun } from '../../src/engine/run.js';
import { emptyState } from '../../src/engine/state.js';
import { onElement, onEnd, onFlush, onTimer } from '../../src/engine/transition.js';
import { hostClock } from './host-clock.js';
import { outletOf } from './outlet.js';
import type { Plan } from './plan.js';

type Task = (input: unknown) => void;

/** Runs one subscription: turns its inputs into the machine's events, one at a time, and hands over what comes out. */
export function drive(plan: Plan, config: Config, subscriber: Subscriber<unknown>): void {
  const { persistence } = plan;
  const { readsClock } = config;
  // The driver alone holds this state, so the transition changes it in place.
  const run = startRun(config, persistence?.load(config) ?? emptyState());
  const outlet = outletOf(plan, run, subscriber);
  const clock = hostClock(plan.scheduler, run.state.processing.time, () => {
    send(catchUp);
  });

  // What arrives during a task (a subscriber may feed the source) waits here, so the stack stays flat.
  let mailbox: [Task, unknown][] = [];
  let taken = 0;
  let isBusy = false;
  let isOver = false;

  function send(task: Task, input?: unknown): void {
    if (isBusy) mailbox.push([task, input]);
    if (isBusy || isOver) return;
    isBusy = true;
    try {
      // A call of its own lets the engine inline the path of an element.
      if (task === element) element(input);
      else task(input);
      for (let letter; !subscriber.closed && (letter = mailbox[taken]);) {
        // Dropping the half already taken keeps a long exchange both small and linear.
        if (++taken * 2 > mailbox.length) [mailbox, taken] = [mailbox.slice(taken), 0];
        letter[0](letter[1]);
      }
    } catch (error) {
      fail(error, error instanceof InvalidElementError);
    }
    isBusy = false;
    if (subscriber.closed) shutDown();
  }

  function afterStep(): void {
    if (run.emissions.length || run.dropped.length) outlet.deliver();
    if (readsClock && !subscriber.closed) clock.wakeBy(nextTimer(config, run.state));
  }

  function element(value: unknown): void {
    onElement(run, value, readsClock ? clock.now() : undefined);
    afterStep();
  }

  function catchUp(): void {
    if (!readsClock) return;
    onTimer(run, 'processing', clock.now());
    afterStep();
  }

  /** Overdue timers run before any event, as they do before an element. */
  const inTime =
    (task: Task): Task =>
    (input) => {
      catchUp();
      if (subscriber.closed) return;
      task(input);
      afterStep();
    };

  const flush = inTime(() => {
    onFlush(run);
  });

  const complete = inTime(() => {
    onEnd(run);
    outlet.deliver();
    // A subscriber that left may have missed panes, which the last snapshot still holds.
    if (!subscriber.closed) persistence?.save(startRun(config, emptyState()));
    subscriber.complete();
  });

  /** `isSound` says that the error left the state as a whole step leaves it. */
  function fail(error: unknown, isSound: boolean): void {
    if (subscriber.closed) console.error(error);
    attempt(outlet.deliver);
    if (isSound && plan.flushOnError && !subscriber.closed) attempt(flush);
    shutDown();
    subscriber.error(error);
  }

  function shutDown(): void {
    if (isOver) return;
    isOver = true;
    clock.wakeBy(undefined);
    const waiting = mailbox.slice(taken).flatMap(([task, input]) => (task === element ? [input] : []));
    attempt(outlet.deliver);
    attempt(() => {
      outlet.abandon(waiting);
    });
  }

  function listen(input: ObservableInput<unknown> | undefined, next: Task, onComplete?: Task): void {
    if (!input || subscriber.closed) return;
    const observer = {
      next,
      error(error: unknown) {
        send(() => {
          fail(error, true);
        });
      },
      complete() {
        if (onComplete) send(onComplete);
      },
    };
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- only a Subscriber made beforehand can stop a synchronous source
    const upstream = new Subscriber(observer);
    subscriber.add(upstream);
    from(input).subscribe(upstream);
  }

  const sender =
    (task: Task): Task =>
    (input) => {
      send(task, input);
    };

  subscriber.add(() => {
    if (!isBusy) shutDown();
  });

  listen(
    plan.watermarks,
    sender(
      inTime((time) => {
        onTimer(run, 'event', toWatermark(config.caller, time));
      }),
    ),
  );
  // Listening in this order is what makes one signal flush first and save second.
  listen(plan.flushOn, sender(flush));
  listen(persistence?.on, sender(inTime(() => persistence?.save(run))));
  // Restored timers run once the notifiers listen, since a subscriber may answer their panes by asking for a save.
  if (run.state.openWindows && !subscriber.closed) send(catchUp);
  listen(plan.source, sender(element), complete);
}

/** For work after the error channel has been used or closed: a second error has nowhere else to go. */
function attempt(action: Task): void {
  try {
    action(undefined);
  } catch (error) {
    console.error(error);
  }
}
