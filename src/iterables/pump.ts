import type { Envelope } from '../kernel/output.js';
import { dropWarning } from '../machine/drop-warning.js';
import { type Blueprint, type Dropped, startMachine, unfiredReport } from '../machine/index.js';

/* eslint-disable no-restricted-globals -- this is a host, and like the operators it must not lose input in silence */

/** A live machine whose outputs wait to be taken. */
export interface Pump {
  /** Takes no element while an output waits. */
  readonly element: (value: unknown) => void;
  readonly end: () => void;
  /** A long step waits for its outputs to be taken. */
  readonly isPaused: () => boolean;
  readonly resume: () => void;
  readonly hasOutput: () => boolean;
  readonly takeOutput: () => unknown;
  /** Reports the outputs that nobody took, and what the machine holds. */
  readonly abandon: () => void;
}

/** A step pauses while this many outputs wait, so that one which makes millions holds few. */
const MAX_WAITING = 1000;

export function refuseClock(caller: string, needer: string): never {
  const cure = 'leave it out, or use windowByEventTime or windowByProcessingTime, which have a clock';
  throw new Error(`${caller}: ${needer} needs processing time, and an iterable has none; ${cure}.`);
}

export function startPump(
  caller: string,
  blueprint: Blueprint,
  onDropped: ((dropped: Dropped<unknown, unknown>) => void) | undefined,
): Pump {
  let waiting: Envelope[] = [];
  let taken = 0;
  let report = onDropped ?? dropWarning(caller, (...parts) => console.warn(...parts));
  const machine = startMachine(blueprint, {
    output: (envelope) => waiting.push(envelope),
    drop: (dropped) => report(dropped),
    warn: (message) => console.warn(message),
    isFull: () => waiting.length >= MAX_WAITING,
  });

  return {
    element(value) {
      machine.element(value);
      if (machine.nextTimer() !== undefined) refuseClock(caller, 'the timer that the trigger has set');
    },
    end: () => machine.end(),
    isPaused: () => machine.isPaused(),
    resume: () => machine.resume(),
    hasOutput: () => waiting.length > 0,
    takeOutput() {
      const { value } = waiting[taken++] as Envelope;
      if (taken === waiting.length) [waiting, taken] = [[], 0];
      return value;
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
      const reportWaiting = (from: number): void => {
        for (const each of waiting.splice(0).slice(from)) if (each.count) report(unfiredReport(each, each.count));
      };
      reportWaiting(taken);
      machine.abandon();
      reportWaiting(0);
    },
  };
}
