import { type Blueprint, type Dropped, type Pane, startMachine, unfiredReport } from '../machine/index.js';

/* eslint-disable no-restricted-globals -- this is a host, and like the operators it must not lose input in silence */

/** A live machine whose panes wait to be taken. */
export interface Pump {
  /** Takes no element while a pane waits. */
  readonly element: (value: unknown) => void;
  readonly end: () => void;
  readonly hasPane: () => boolean;
  readonly takePane: () => Pane<unknown, unknown>;
  /** Reports the panes that nobody took, and what the windows hold. */
  readonly abandon: () => void;
}

export function refuseClock(caller: string, needer: string): never {
  const cure = 'leave it out, or use windowByEventTime or windowByProcessingTime, which have a clock';
  throw new Error(`${caller}: ${needer} needs processing time, and an iterable has none; ${cure}.`);
}

export function startPump(
  caller: string,
  blueprint: Blueprint,
  onDropped: ((dropped: Dropped<unknown, unknown>) => void) | undefined,
): Pump {
  let panes: Pane<unknown, unknown>[] = [];
  let firstCovered: number[] = [];
  let taken = 0;
  let hasWarned = false;

  function warnOnce(dropped: Dropped<unknown, unknown>): void {
    if (hasWarned) return;
    hasWarned = true;
    console.warn(
      `${caller} dropped input as '${dropped.reason}', and warns only once. Pass onDropped to handle drops.`,
      dropped,
    );
  }

  let report = onDropped ?? warnOnce;
  const machine = startMachine(blueprint, {
    pane(pane, count) {
      panes.push(pane);
      firstCovered.push(count);
    },
    drop: (dropped) => report(dropped),
    warn: (message) => console.warn(message),
  });

  return {
    element(value) {
      machine.element(value);
      if (machine.nextTimer() !== undefined) refuseClock(caller, 'the timer that the trigger has set');
    },
    end: () => machine.end(),
    hasPane: () => taken < panes.length,
    takePane() {
      const pane = panes[taken++] as Pane<unknown, unknown>;
      if (taken === panes.length) [panes, firstCovered, taken] = [[], [], 0];
      return pane;
    },
    abandon() {
      if (!onDropped) return;
      // An error may already be on its way to the reader, and a second one must not take its place.
      report = (dropped) => {
        try {
          onDropped(dropped);
        } catch (error) {
          console.error(error);
        }
      };
      panes.forEach((pane, at) => {
        const count = firstCovered[at];
        if (at >= taken && count) report(unfiredReport(pane, count));
      });
      machine.abandon();
    },
  };
}
