import { type Dropped, type Outlet, startMachine, unfiredReport } from '../../src/machine/index.js';
import { attempt } from '../driver/outlet.js';
import type { Host, Keeper, Plan } from '../driver/plan.js';
import type { Courier, Route, StartCourier } from './courier.js';
import { type AnyPane, Outbox } from './outbox.js';
import type { StartSaver } from './saver.js';

/** A plan with what `withSnapshots` and `withDelivery` add to it, in either order. */
export interface KeptPlan extends Plan {
  readonly startSaver?: StartSaver;
  readonly startCourier?: StartCourier;
}

/**
 * Puts an outbox between a machine and its subscriber. A courier empties it, and a saver stores it with the windows.
 * Panes leave only once their step is over, so whatever a subscriber does about one finds a state that can be saved.
 */
export function keep(plan: KeptPlan, host: Host): Keeper {
  const { subscriber } = host;
  const outbox = new Outbox();
  let isEmitting = false;
  let onDrained: (() => void) | undefined;
  let lastReports: Dropped<unknown, unknown>[] | undefined;

  const outlet: Outlet = {
    now: host.outlet.now,
    output({ value, count: firstCovered }) {
      const pane = courier.label(value as AnyPane);
      outbox.add({ pane, firstCovered });
      saver?.ledger()?.noteDeparture(pane, firstCovered);
    },
    drop(dropped) {
      saver?.ledger()?.noteDrop(dropped);
      if (lastReports) {
        lastReports.push(dropped);
        return;
      }
      // As with no outbox, a step's panes come before its drops.
      if (!plan.startCourier) courier.advance();
      host.outlet.drop(dropped);
    },
    warn: host.outlet.warn,
  };
  const saver = plan.startSaver?.(plan, host, outbox, outlet);
  const machine = saver?.machine ?? startMachine(plan.blueprint, outlet);
  const courier = (plan.startCourier ?? directCourier)({
    scheduler: plan.scheduler,
    subscriber,
    outbox,
    saver,
    wake: () => host.post(advance),
    emit(pane) {
      isEmitting = true;
      subscriber.next(pane);
      isEmitting = false;
    },
  });
  for (const { pane, firstCovered } of saver?.waiting ?? []) outbox.add({ pane: courier.label(pane), firstCovered });

  function advance(): void {
    courier.advance();
    if (!outbox.size && !subscriber.closed) onDrained?.();
  }

  function reportUnsaved(onDropped: NonNullable<Plan['onDropped']>): void {
    const ledger = saver?.ledger();
    const report = (held: Parameters<typeof unfiredReport>[0], count: number): void => {
      const lost = ledger?.lacking(held, count) ?? count;
      if (lost) attempt(() => onDropped(unfiredReport(held, lost)));
    };
    lastReports = [];
    attempt(() => machine.abandon());
    for (const { pane, firstCovered } of outbox.oldest()) report(pane, firstCovered);
    for (const dropped of lastReports) {
      if (dropped.reason === 'unfired') report(dropped, dropped.count);
      else attempt(() => onDropped(dropped));
    }
  }

  return {
    machine,
    isEmitting: () => isEmitting,
    isWaiting: () => outbox.size > 0,
    start() {
      saver?.listen();
      if (outbox.size) host.post(advance);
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
      courier.stop();
      if (saver) attempt(saver.stop);
      if (plan.onDropped) reportUnsaved(plan.onDropped);
    },
  };
}

/** Without `withDelivery`, a pane waits only for its step to end, or for a subscriber if this one has left. */
function directCourier({ outbox, subscriber, emit }: Route): Courier {
  function advance(): void {
    while (outbox.size && !subscriber.closed) for (const { pane } of outbox.remove(1)) emit(pane);
  }
  return { label: (pane) => pane, advance, stop: advance };
}
