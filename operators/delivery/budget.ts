import type { HostClock } from '../driver/host-clock.js';

// All in characters of saved text, of which about 10,000 are written in a millisecond.
/** A window or an element may take few characters, and some time. */
const PER_RECORD = 50;
const FREE_PER_SAVE = 2000;
const PER_MILLISECOND = 1000;
const PER_STEP = 100;
const PER_ACKNOWLEDGEMENT = 1000;
const MOST_OWED = 1_000_000;

/**
 * Keeps the saves that delivery asks for to about a tenth of the time, since each writes the whole state. With a
 * snapshot of 100 kB, the first ten are made at once, and then one each 100 ms. Work counts as time does, so that a
 * synchronous source, under which no timer runs, moves on too.
 */
export class SaveBudget {
  private owed = 0;
  private readAt = 0;

  constructor(private readonly clock: HostClock) {}

  /** How long until the next save can be afforded. */
  delay(): number {
    const now = this.clock.now();
    this.owed = Math.max(this.owed - Math.max(now - this.readAt, 0) * PER_MILLISECOND, 0);
    this.readAt = now;
    return Math.ceil(Math.max(this.owed - MOST_OWED, 0) / PER_MILLISECOND);
  }

  noteSave(text: string, records: number): void {
    // One that was made in spite of the budget, as by `every`, must not put the next off ever further.
    if (this.delay()) this.owed = MOST_OWED;
    this.owed += text.length + records * PER_RECORD - FREE_PER_SAVE;
  }

  noteStep(): void {
    this.owed -= PER_STEP;
  }

  noteAcknowledged(count: number): void {
    this.owed -= count * PER_ACKNOWLEDGEMENT;
  }

  reset(): void {
    this.owed = 0;
  }
}
