import type { Subscriber } from 'rxjs';
import { unfiredReport } from '../../src/engine/lifecycle.js';
import type { Dropped } from '../../src/engine/pane.js';
import type { Emission, Run } from '../../src/engine/run.js';
import type { Plan } from './plan.js';

/** Hands a run's output over, and accounts for what cannot be. */
export interface Outlet {
  readonly deliver: () => void;
  /** Reports all that the run still holds, and elements that never reached it. The run cannot go on. */
  readonly abandon: (waiting: readonly unknown[]) => void;
}

export function outletOf({ onDropped, settings: { caller } }: Plan, run: Run, subscriber: Subscriber<unknown>): Outlet {
  let hasWarned = false;

  function warnOnce(dropped: Dropped<unknown, unknown>): void {
    if (hasWarned || subscriber.closed) return;
    hasWarned = true;
    console.warn(
      `${caller} dropped input as '${dropped.reason}', and warns only once. Pass onDropped to handle drops.`,
      dropped,
    );
  }

  /** One report that throws must not cost the others theirs. */
  function reportAll(each: (report: (dropped: Dropped<unknown, unknown>) => void) => void): void {
    const errors: unknown[] = [];
    each((dropped) => {
      try {
        (onDropped ?? warnOnce)(dropped);
      } catch (error) {
        errors[0] ??= error;
      }
    });
    if (errors.length) throw errors[0];
  }

  function emit(pane: Emission, firstCovered: number | undefined): void {
    if (!subscriber.closed) subscriber.next(pane);
    else if (firstCovered) run.dropped.push(unfiredReport(pane, firstCovered));
  }

  run.emitNow = emit;
  return {
    deliver() {
      const { emissions, firstCovered, dropped } = run;
      run.emissions = [];
      run.firstCovered = [];
      emissions.forEach((pane, index) => emit(pane, firstCovered[index]));
      if (!dropped.length) return;
      run.dropped = [];
      reportAll((report) => {
        dropped.forEach(report);
      });
    },

    abandon(waiting) {
      if (!onDropped) return;
      const { store } = run.config;
      reportAll((report) => {
        store.abandon?.(run, report);
        for (const cell of store.cells(run)) if (cell.unfired) report(unfiredReport(cell, cell.unfired));
        for (const element of waiting) report({ reason: 'unassigned', element, watermark: run.state.event.time });
      });
    },
  };
}
