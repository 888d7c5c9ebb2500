import { from, type ObservableInput, Subscriber } from 'rxjs';
import { isInvalidElement } from '../../src/input/invalid-element.js';
import { toWatermark } from '../../src/input/timestamp.js';
import { startMachine } from '../../src/machine/index.js';
import { requireChoice } from '../../src/options/checks.js';
import { hostClock } from './host-clock.js';
import { attempt, outletOf } from './outlet.js';
import type { Plan } from './plan.js';

type Task = (input?: unknown) => void;

/** Runs one subscription: turns its inputs into the machine's events, one at a time. */
export function drive(plan: Plan, subscriber: Subscriber<unknown>): void {
  const { blueprint, persistence, onDropped } = plan;
  const outlet = outletOf(plan, subscriber);
  const saver = persistence?.start(blueprint, outlet);
  const machine = saver?.machine ?? startMachine(blueprint, outlet);
  const clock = hostClock(plan.scheduler, machine.processingTime(), () => {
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
      fail(error, isInvalidElement(error) && machine.isWhole());
    }
    isBusy = false;
    if (subscriber.closed) shutDown();
  }

  function afterStep(): void {
    if (!subscriber.closed) clock.wakeBy(machine.nextTimer());
  }

  function element(value: unknown): void {
    machine.element(value, machine.needsTime() ? clock.now() : undefined);
    afterStep();
  }

  function catchUp(): void {
    if (!machine.needsTime()) return;
    machine.clock('processing', clock.now());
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

  const flush = inTime(machine.flush);

  const release = inTime(() => machine.hold(undefined));

  function hold(isHeld: unknown): void {
    requireChoice(blueprint.settings.caller, 'a value of holdWhile', isHeld, [true, false]);
    // No catching up first: a silence that is overdue, as after a restore, is part of the outage.
    if (isHeld) machine.hold('watermark');
    else release();
    afterStep();
  }

  const complete = inTime(() => {
    machine.end();
    // A subscriber that left may have missed panes, which the last snapshot still holds.
    if (!subscriber.closed) saver?.saveEmpty();
    subscriber.complete();
  });

  /** `isSound` says that the error came from the input, and left the state as a whole step leaves it. */
  function fail(error: unknown, isSound: boolean): void {
    if (subscriber.closed) console.error(error);
    if (isSound && plan.flushOnError && !subscriber.closed) attempt(flush);
    shutDown();
    subscriber.error(error);
  }

  function shutDown(): void {
    if (isOver) return;
    isOver = true;
    clock.wakeBy(undefined);
    if (!onDropped) return;
    const waiting = mailbox.slice(taken).filter(([task]) => task === element);
    attempt(machine.abandon);
    for (const [, value] of waiting) {
      attempt(() => onDropped({ reason: 'unassigned', element: value, watermark: machine.watermark() }));
    }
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

  listen(plan.holdWhile, sender(hold));
  listen(
    plan.watermarks,
    sender(
      inTime((time) => {
        machine.clock('event', toWatermark(blueprint.settings.caller, time));
      }),
    ),
  );
  // Listening in this order is what makes one signal flush first and save second.
  listen(plan.flushOn, sender(flush));
  listen(persistence?.on, sender(inTime(() => saver?.save())));
  // Restored timers run once the notifiers listen, since a subscriber may answer their panes by asking for a save.
  if (machine.nextTimer() !== undefined && !subscriber.closed) send(catchUp);
  listen(plan.source, sender(element), complete);
}
