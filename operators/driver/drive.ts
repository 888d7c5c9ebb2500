import { from, type ObservableInput, Subscriber, Subscription } from 'rxjs';
import { isInvalidElement } from '../../src/input/invalid-element.js';
import { toWatermark } from '../../src/input/timestamp.js';
import { startMachine } from '../../src/machine/index.js';
import { requireChoice } from '../../src/options/checks.js';
import { hostClock } from './host-clock.js';
import { attempt, outletOf } from './outlet.js';
import type { Change, Plan } from './plan.js';

type Task = (input?: unknown) => void;
type Letter = [Task, unknown];

/** Runs one subscription: turns its inputs into the machine's events, one at a time. */
export function drive(plan: Plan, subscriber: Subscriber<unknown>): void {
  const { blueprint, onDropped } = plan;
  const { caller } = blueprint.settings;
  const outlet = outletOf(plan, subscriber);
  const keeper = plan.keep?.(plan, { subscriber, outlet, post: send, catchUp, listen });
  const machine = keeper?.machine ?? startMachine(blueprint, outlet);
  const clock = hostClock(plan.scheduler, machine.processingTime(), () => send(catchUp));
  const inputs = new Subscription();

  // What arrives during a task (a subscriber may feed the source) waits here, so the stack stays flat.
  let mailbox: Letter[] = [];
  let taken = 0;
  let setAside: Letter[] = [];
  let isBusy = false;
  let isOver = false;
  let failure: { readonly error: unknown } | undefined;

  function send(task: Task, input?: unknown): void {
    if (isBusy || isOver) {
      mailbox.push([task, input]);
      return;
    }
    isBusy = true;
    try {
      // A call of its own lets the engine inline the path of an element.
      if (task === element) element(input);
      else task(input);
      if (taken < mailbox.length) readMail();
    } catch (error) {
      fail(error, isInvalidElement(error) && machine.isWhole());
    }
    isBusy = false;
    if (subscriber.closed) shutDown();
  }

  function readMail(): void {
    for (let letter; !subscriber.closed && (letter = mailbox[taken]);) {
      // Dropping the half already taken keeps a long exchange both small and linear.
      if (++taken * 2 > mailbox.length) [mailbox, taken] = [mailbox.slice(taken), 0];
      letter[0](letter[1]);
    }
  }

  function afterStep(change: Change): void {
    keeper?.afterStep(change);
    if (!subscriber.closed) clock.wakeBy(machine.nextTimer());
  }

  function element(value: unknown): void {
    machine.element(value, machine.needsTime() ? clock.now() : undefined);
    afterStep('element');
  }

  function catchUp(): void {
    if (!machine.needsTime()) return;
    const now = clock.now();
    const isDue = (machine.nextTimer() ?? Infinity) <= now;
    machine.clock('processing', now);
    afterStep(isDue ? 'event' : 'none');
  }

  /** Overdue timers run before any event, as they do before an element. */
  const inTime =
    (task: Task): Task =>
    (input) => {
      catchUp();
      if (subscriber.closed) return;
      task(input);
      afterStep('event');
    };

  const moveWatermark = inTime((time) => machine.clock('event', toWatermark(caller, time)));
  const flush = inTime(machine.flush);
  const release = inTime(() => machine.hold(undefined));
  const end = inTime(() => {
    keeper?.beforeEnd();
    machine.end();
  });

  function hold(isHeld: unknown): void {
    requireChoice(caller, 'a value of holdWhile', isHeld, [true, false]);
    // No catching up first: a silence that is overdue, as after a restore, is part of the outage.
    if (isHeld) machine.hold('watermark');
    else release();
    afterStep('event');
  }

  function complete(): void {
    end();
    whenDelivered(() => {
      keeper?.saveAtCompletion();
      subscriber.complete();
    });
  }

  /** `isSound` says that the error came from the input, and left the state as a whole step leaves it. */
  function fail(error: unknown, isSound: boolean): void {
    if (subscriber.closed || failure) console.error(error);
    const first = (failure ??= { error });
    const passOn = (): void => {
      shutDown();
      subscriber.error(first.error);
    };
    const flushFirst = (): void => {
      flush();
      whenDelivered(passOn);
    };
    if (!isSound || !plan.flushOnError || subscriber.closed || !attempt(flushFirst)) passOn();
  }

  /** The machine has taken its last step. */
  function whenDelivered(finish: () => void): void {
    if (subscriber.closed) return;
    if (!keeper?.isWaiting()) {
      finish();
      return;
    }
    inputs.unsubscribe();
    clock.wakeBy(undefined);
    setAside = mailbox.splice(taken);
    keeper.drain(finish);
  }

  function shutDown(): void {
    if (isOver) return;
    isOver = true;
    clock.wakeBy(undefined);
    if (keeper) keeper.close();
    else if (onDropped) attempt(machine.abandon);
    // Only now, so that what `onDropped` has fed back is reported, and before that report, so that it ends.
    attempt(() => inputs.unsubscribe());
    for (const [task, value] of [...setAside, ...mailbox.slice(taken)]) {
      if (task !== element) continue;
      attempt(() => onDropped?.({ reason: 'unassigned', element: value, watermark: machine.watermark() }));
    }
  }

  function listen(input: ObservableInput<unknown> | undefined, next: Task, onComplete?: Task): void {
    if (!input || subscriber.closed || inputs.closed) return;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- only a Subscriber made beforehand can stop a synchronous source
    const upstream = new Subscriber({
      next,
      error: (error: unknown) => send(() => fail(error, true)),
      complete: () => onComplete && send(onComplete),
    });
    inputs.add(upstream);
    from(input).subscribe(upstream);
  }

  const sender =
    (task: Task): Task =>
    (input) =>
      send(task, input);

  if (!onDropped) subscriber.add(inputs);
  // A keeper saves at once, for a subscriber that comes straight back, as under `take(1)` and `repeat`.
  subscriber.add(() => {
    if (!isBusy || keeper?.isEmitting()) shutDown();
  });

  listen(plan.holdWhile, sender(hold));
  listen(plan.watermarks, sender(moveWatermark));
  // Listening in this order is what makes one signal flush first and save second.
  listen(plan.flushOn, sender(flush));
  keeper?.start();
  // Restored timers run once the notifiers listen, since a subscriber may answer their panes by asking for a save.
  if (machine.nextTimer() !== undefined && !subscriber.closed && !inputs.closed) send(catchUp);
  listen(plan.source, sender(element), complete);
}
