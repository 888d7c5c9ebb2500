import { Queue } from '../collections/queue.js';
import { type Blueprint, type Dropped, dropWarning, type Envelope, startMachine } from '../machine/index.js';
import { type LiveMachine, unfiredReport } from '../machine/index.js';

/* eslint-disable no-restricted-globals -- this is a host, and like the operators it must not lose input in silence */

/** A step pauses while this many outputs wait, so that one which makes millions holds few. */
const MAX_WAITING = 1000;

export function refuseClock(caller: string, needer: string): never {
  const cure = 'leave it out, or use windowByEventTime or windowByProcessingTime, which have a clock';
  throw new Error(`${caller}: ${needer} needs processing time, and an iterable has none; ${cure}.`);
}

/** A live machine whose outputs wait to be taken. */
export class Pump {
  readonly waiting = new Queue<Envelope>();
  readonly machine: LiveMachine;

  constructor(
    private readonly caller: string,
    blueprint: Blueprint,
    private readonly onDropped: ((dropped: Dropped<unknown, unknown>) => void) | undefined,
  ) {
    this.machine = startMachine(blueprint, {
      output: (envelope) => this.waiting.add(envelope),
      drop: onDropped ?? dropWarning(caller, (...parts) => console.warn(...parts)),
      warn: (message) => console.warn(message),
      isFull: () => this.waiting.size >= MAX_WAITING,
    });
  }

  element(value: unknown): void {
    this.machine.element(value);
    if (this.machine.nextTimer() !== undefined) refuseClock(this.caller, 'the timer that the trigger has set');
  }

  /** Reports the outputs that nobody took, and what the machine holds. */
  abandon(): void {
    if (!this.onDropped) return;
    const losses = this.machine.losses();
    for (const each of this.waiting.oldest()) if (each.count) this.report(unfiredReport(each, each.count));
    for (const dropped of losses) this.report(dropped);
  }

  /** For an element that the source gave after the reader had left. */
  refuse(element: unknown): void {
    this.report({ reason: 'unassigned', element, watermark: this.machine.watermark() });
  }

  /** An error may already be on its way to the reader, and a second one must not take its place. */
  private report(dropped: Dropped<unknown, unknown>): void {
    try {
      this.onDropped?.(dropped);
    } catch (error) {
      console.error(error);
    }
  }
}
