import { type Outlet, startMachine, unfiredReport } from '../../src/machine/index.js';
import { attempt } from '../driver/outlet.js';
import type { Dispatcher, Host, Plan } from '../driver/plan.js';
import { directSender } from './direct-sender.js';
import { OutputQueue } from './queue.js';
import type { StartSaver } from './saver.js';
import type { Sender, SenderContext } from './sender.js';

/** A plan with what `withSnapshots` and `withDelivery` add to it, in either order. */
export interface DispatchPlan extends Plan {
  readonly startSaver?: StartSaver;
  readonly startSender?: (context: SenderContext) => Sender;
}

/**
 * Puts a queue between a machine and its subscriber. A sender empties it, and a saver stores it with the machine.
 * Outputs wait for their step to end, so whatever a subscriber does about one finds a state that can be saved.
 */
export function startDispatcher(plan: DispatchPlan, host: Host): Dispatcher {
  const { subscriber } = host;
  const queue = new OutputQueue();
  let madeInStep = 0;
  let sizeAtFirst = 0;
  let isInStep = false;
  let isEmitting = false;
  let onDrained: (() => void) | undefined;

  const outlet: Outlet = {
    ...host.outlet,
    output(envelope) {
      queue.add(sender.label(envelope));
      if (!madeInStep++) sizeAtFirst = machine.size();
      isInStep = true;
      sender.keepUp(madeInStep, sizeAtFirst);
      isInStep = false;
    },
    drop(dropped) {
      if (dropped.reason !== 'unfired') saver?.unsaved?.takeBack(dropped);
      // As with no queue, a step's outputs come before its drops.
      if (!plan.startSender) sender.advance();
      host.outlet.drop(dropped);
    },
    admit: (key, timestamp) => saver?.noteElement(key, timestamp),
  };
  // A send may be waiting for the save.
  const post = (task: () => void): void =>
    host.post(() => {
      task();
      advance();
    });
  const saver = plan.startSaver?.(plan, { ...host, post }, queue, outlet);
  const machine = saver?.machine ?? startMachine(plan.blueprint, outlet);
  const sender = (plan.startSender ?? directSender)({
    scheduler: plan.scheduler,
    subscriber,
    queue,
    saver,
    wake: () => host.post(advance),
    emit(value) {
      isEmitting = !isInStep && machine.isConsistent();
      if (saver) saver.stage.emit(() => subscriber.next(value));
      else subscriber.next(value);
      isEmitting = false;
    },
  });
  for (const output of saver?.restored() ?? []) queue.add(sender.label(output));

  function advance(): void {
    madeInStep = 0;
    sender.advance();
    if (!queue.size && !subscriber.closed) onDrained?.();
  }

  function reportLosses(onDropped: NonNullable<Plan['onDropped']>): void {
    const unsaved = saver?.unsaved;
    const losses = machine.losses(!unsaved?.isEmpty());
    const waiting = queue.oldest().map((output) => unfiredReport(output, output.count));
    for (const reports of unsaved
      ? [unsaved.among(waiting.slice(queue.saved), losses, machine.queued())]
      : [waiting, losses]) {
      for (const each of reports) if (each.reason !== 'unfired' || each.count > 0) attempt(() => onDropped(each));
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
    subscribe: (action) => (saver ? saver.stage.subscribe(action) : action()),
    afterStep(change) {
      if (change !== 'none') saver?.noteChange(change);
      advance();
    },
    beforeEnd: () => saver?.forgetMachine(),
    drain(then) {
      saver?.saveBacklog();
      onDrained = then;
      advance();
    },
    saveAtCompletion: () => saver?.saveLast(),
    close() {
      sender.stop();
      attempt(() => saver?.stop());
      const { onDropped } = plan;
      if (onDropped) attempt(() => reportLosses(onDropped));
    },
  };
}
