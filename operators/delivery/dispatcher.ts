import { type Dropped, type Outlet, startMachine, unfiredReport } from '../../src/machine/index.js';
import { attempt } from '../driver/outlet.js';
import type { Host, Dispatcher, Plan } from '../driver/plan.js';
import type { Sender, SenderContext, StartSender } from './sender.js';
import { type AnyPane, OutputQueue } from './queue.js';
import type { StartSaver } from './saver.js';

/** A plan with what `withSnapshots` and `withDelivery` add to it, in either order. */
export interface DispatchPlan extends Plan {
  readonly startSaver?: StartSaver;
  readonly startSender?: StartSender;
}

/**
 * Puts a queue between a machine and its subscriber. A sender empties it, and a saver stores it with the windows.
 * Panes leave only once their step is over, so whatever a subscriber does about one finds a state that can be saved.
 */
export function startDispatcher(plan: DispatchPlan, host: Host): Dispatcher {
  const { subscriber } = host;
  const queue = new OutputQueue();
  let isEmitting = false;
  let onDrained: (() => void) | undefined;
  let lastReports: Dropped<unknown, unknown>[] | undefined;

  const outlet: Outlet = {
    now: host.outlet.now,
    output({ value, count: firstCovered }) {
      const pane = sender.label(value as AnyPane);
      queue.add({ pane, firstCovered });
      saver?.unsaved()?.noteOutput(pane, firstCovered);
    },
    drop(dropped) {
      saver?.unsaved()?.noteDrop(dropped);
      if (lastReports) {
        lastReports.push(dropped);
        return;
      }
      // As with no queue, a step's panes come before its drops.
      if (!plan.startSender) sender.advance();
      host.outlet.drop(dropped);
    },
    warn: host.outlet.warn,
  };
  const saver = plan.startSaver?.(plan, host, queue, outlet);
  const machine = saver?.machine ?? startMachine(plan.blueprint, outlet);
  const sender = (plan.startSender ?? directSender)({
    scheduler: plan.scheduler,
    subscriber,
    queue,
    saver,
    wake: () => host.post(advance),
    emit(pane) {
      isEmitting = true;
      subscriber.next(pane);
      isEmitting = false;
    },
  });
  for (const { pane, firstCovered } of saver?.waiting ?? []) queue.add({ pane: sender.label(pane), firstCovered });

  function advance(): void {
    sender.advance();
    if (!queue.size && !subscriber.closed) onDrained?.();
  }

  function reportUnsaved(onDropped: NonNullable<Plan['onDropped']>): void {
    const unsaved = saver?.unsaved();
    const report = (held: Parameters<typeof unfiredReport>[0], count: number): void => {
      const lost = unsaved?.lacking(held, count) ?? count;
      if (lost) attempt(() => onDropped(unfiredReport(held, lost)));
    };
    lastReports = [];
    attempt(() => machine.abandon());
    for (const { pane, firstCovered } of queue.oldest()) report(pane, firstCovered);
    for (const dropped of lastReports) {
      if (dropped.reason === 'unfired') report(dropped, dropped.count);
      else attempt(() => onDropped(dropped));
    }
  }

  return {
    machine,
    isEmitting: () => isEmitting,
    isWaiting: () => queue.size > 0,
    start() {
      saver?.listen();
      if (queue.size) host.post(advance);
    },
    afterStep(change) {
      if (change !== 'none') saver?.noteChange(change);
      advance();
    },
    beforeEnd: () => saver?.forgetWindows(),
    drain(then) {
      saver?.saveBacklog();
      onDrained = then;
      advance();
    },
    saveAtCompletion: () => saver?.saveAtCompletion(),
    close() {
      sender.stop();
      if (saver) attempt(saver.stop);
      if (plan.onDropped) reportUnsaved(plan.onDropped);
    },
  };
}

/** Without `withDelivery`, a pane waits only for its step to end, or for a subscriber if this one has left. */
function directSender({ queue, subscriber, emit }: SenderContext): Sender {
  function advance(): void {
    while (queue.size && !subscriber.closed) for (const { pane } of queue.remove(1)) emit(pane);
  }
  return { label: (pane) => pane, advance, stop: advance };
}
