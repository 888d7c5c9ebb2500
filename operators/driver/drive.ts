import { from, type ObservableInput, Subscriber, Subscription } from 'rxjs';
import { Queue } from '../../src/collections/queue.js';
import { isInvalidElement } from '../../src/input/invalid-element.js';
import type { SideName } from '../../src/input/side.js';
import { toWatermark } from '../../src/input/timestamp.js';
import { type LiveMachine, startMachine } from '../../src/machine/index.js';
import { requireChoice } from '../../src/options/checks.js';
import { Signals } from './signals.js';
import { HostClock } from './host-clock.js';
import { attempt, outletOf } from './outlet.js';
import type { Change, Dispatcher, Plan } from './plan.js';

type Task = (input?: unknown) => void;

/** Something that came during a task: an element, or a task of its own. */
type Message = { readonly element: unknown } | (() => void);

export const drive = (plan: Plan, subscriber: Subscriber<unknown>): void => new Driver(plan, subscriber).start();

/**
 * Runs one subscription: turns its inputs into the machine's events, one at a time. Like the live machine it is a
 * class, since every element passes through, and V8 calls a method at half the cost of a closure.
 */
class Driver {
  private readonly dispatcher: Dispatcher | undefined;
  private readonly machine: LiveMachine;
  private readonly clock: HostClock;
  private readonly inputs = new Subscription();
  private readonly signals = new Signals((signal, next) => this.listen(signal, next));
  /** What arrives during a task (a subscriber may feed the source) waits here, so the stack stays flat. */
  private mailbox = new Queue<Message>();
  private setAside: Message[] = [];
  /** It stays so once the subscription is over. */
  private isBusy = false;
  private isOver = false;
  private failure: { readonly error: unknown } | undefined;

  constructor(
    private readonly plan: Plan,
    private readonly subscriber: Subscriber<unknown>,
  ) {
    const outlet = outletOf(plan, subscriber, () => this.clock.now());
    this.dispatcher = plan.startDispatcher?.(plan, {
      subscriber,
      outlet,
      post: (task) => this.send(task),
      catchUp: () => this.catchUp(),
      listen: (signal, next) => this.signals.listen(signal, next),
    });
    this.machine = this.dispatcher?.machine ?? startMachine(plan.blueprint, outlet);
    this.clock = new HostClock(plan.scheduler, this.machine.processingTime(), () => this.send(() => this.catchUp()));
  }

  start(): void {
    const { plan, subscriber, machine, dispatcher, inputs } = this;
    const { caller } = plan.blueprint.settings;
    const asTasks = (input: ObservableInput<unknown> | undefined, task: Task): void =>
      this.signals.listen(input, (value) => this.send(() => task(value)));

    // A dispatcher saves at once, for a subscriber that comes straight back, as under `take(1)` and `repeat`.
    subscriber.add(() => {
      if (!this.isBusy || dispatcher?.isEmitting()) this.shutDown();
    });
    if (!plan.onDropped) subscriber.add(inputs);

    asTasks(plan.holdWhile, (isHeld) => this.hold(isHeld));
    asTasks(plan.watermarks, (time) => this.inTime(() => machine.clock('event', toWatermark(caller, time))));
    // Listening in this order is what makes one signal flush first and save second.
    asTasks(plan.flushOn, () => this.flush());
    dispatcher?.start();
    // Restored timers run once the notifiers listen, since a subscriber may answer their panes by asking for a save.
    if (machine.nextTimer() !== undefined && !subscriber.closed && !inputs.closed) this.send(() => this.catchUp());
    const subscribe = (): void => this.listenToSource();
    this.signals.beforeSource(dispatcher ? () => dispatcher.subscribe(subscribe) : subscribe);
  }

  /** A join has two, and its input ends with the second to complete. */
  private listenToSource(): void {
    const { source, right } = this.plan;
    let open = right ? 2 : 1;
    const take = (element: unknown): void => this.send(undefined, element);
    const end = (side: SideName): void => (--open ? this.inTime(() => this.machine.end(side)) : this.complete());
    this.listen(source, take, () => end('left'));
    if (right) this.listen(right, take, () => end('right'));
  }

  /** Runs the task or, given none, takes the element. */
  private send(task: (() => void) | undefined, element?: unknown): void {
    if (this.isBusy) {
      this.mailbox.add(task ?? { element });
      return;
    }
    this.isBusy = true;
    try {
      if (task === undefined) this.take(element);
      else task();
      if (this.mailbox.size) this.readMail();
    } catch (error) {
      this.fail(error, isInvalidElement(error) && this.machine.isConsistent());
    }
    if (this.subscriber.closed) this.shutDown();
    else this.isBusy = false;
  }

  private readMail(): void {
    for (let message; !this.subscriber.closed && (message = this.mailbox.take());) {
      if (typeof message === 'function') message();
      else this.take(message.element);
    }
  }

  private afterStep(change: Change): void {
    this.dispatcher?.afterStep(change);
    if (!this.subscriber.closed) this.clock.wakeBy(this.machine.nextTimer());
  }

  private take(element: unknown): void {
    const { machine } = this;
    const needsTime = machine.needsTime();
    machine.element(element, needsTime ? this.clock.now() : undefined);
    // With no timer before or after, and nothing to save, there is no more to do.
    if (needsTime || this.dispatcher !== undefined || machine.needsTime()) this.afterStep('event');
  }

  private catchUp(): void {
    const { machine } = this;
    if (!machine.needsTime()) return;
    const now = this.clock.now();
    const isDue = (machine.nextTimer() ?? Infinity) <= now;
    machine.clock('processing', now);
    this.afterStep(isDue ? 'event' : 'none');
  }

  /** Overdue timers run before any event, as they do before an element. */
  private inTime(event: () => void, change: Change = 'event'): void {
    this.catchUp();
    if (this.subscriber.closed) return;
    event();
    this.afterStep(change);
  }

  private flush(): void {
    this.inTime(() => this.machine.flush(), 'flush');
  }

  private hold(isHeld: unknown): void {
    requireChoice(this.plan.blueprint.settings.caller, 'a value of holdWhile', isHeld, [true, false]);
    // No catching up first: a silence that is overdue, as after a restore, is part of the outage.
    if (isHeld) this.machine.hold('watermark');
    else this.inTime(() => this.machine.hold(undefined));
    this.afterStep('event');
  }

  private complete(): void {
    this.inTime(() => {
      this.dispatcher?.beforeEnd();
      this.machine.end();
    });
    this.whenDelivered(() => {
      this.dispatcher?.saveAtCompletion();
      this.subscriber.complete();
    });
  }

  /** `isFromInput` says that the error came from the input, and so left the state as a whole step leaves it. */
  private fail(error: unknown, isFromInput: boolean): void {
    const { subscriber } = this;
    if (subscriber.closed || this.failure) console.error(error);
    const first = (this.failure ??= { error });
    const passOn = (): void => {
      this.shutDown();
      subscriber.error(first.error);
    };
    const flushFirst = (): void => {
      this.inTime(() => this.machine.flush(true), 'flush');
      this.whenDelivered(passOn);
    };
    if (!isFromInput || !this.plan.flushOnError || subscriber.closed || !attempt(flushFirst)) passOn();
  }

  /** The machine has taken its last step. */
  private whenDelivered(finish: () => void): void {
    if (this.subscriber.closed) return;
    if (!this.dispatcher?.isWaiting()) {
      finish();
      return;
    }
    this.inputs.unsubscribe();
    this.clock.wakeBy(undefined);
    [this.setAside, this.mailbox] = [this.mailbox.oldest(), new Queue()];
    this.dispatcher.drain(finish);
  }

  private shutDown(): void {
    const { dispatcher, machine } = this;
    const { onDropped } = this.plan;
    if (this.isOver) return;
    this.isOver = this.isBusy = true;
    this.clock.wakeBy(undefined);
    if (dispatcher) dispatcher.close();
    else if (onDropped) attempt(() => machine.abandon());
    // Only now, so that what `onDropped` has fed back is reported, and before that report, so that it ends.
    attempt(() => this.inputs.unsubscribe());
    for (const message of [...this.setAside, ...this.mailbox.oldest()]) {
      if (typeof message === 'function') continue;
      attempt(() => onDropped?.({ reason: 'unassigned', element: message.element, watermark: machine.watermark() }));
    }
  }

  private listen(input: ObservableInput<unknown>, next: Task, onComplete?: () => void): Subscription | undefined {
    if (this.subscriber.closed || this.inputs.closed) return undefined;
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- only a Subscriber made beforehand can stop a synchronous source
    const upstream = new Subscriber({
      next,
      error: (error: unknown) => this.send(() => this.fail(error, true)),
      complete: () => onComplete && this.send(onComplete),
    });
    this.inputs.add(upstream);
    from(input).subscribe(upstream);
    return upstream;
  }
}
