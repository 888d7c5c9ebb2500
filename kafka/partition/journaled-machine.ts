import { setImmediate } from 'node:timers/promises';
import {
  type Blueprint,
  type Outlet,
  readValue,
  resumeMachine,
  type SavingMachine,
  writeValue,
} from '../../src/machine/index.js';
import type { Saved, Tally } from '../state/format.js';

/** A line of the journal. Times are processing times. */
type Entry =
  | { readonly type: 'element'; readonly value: unknown; readonly now: number }
  | { readonly type: 'timer'; readonly time: number }
  | { readonly type: 'hold'; readonly isHeld: boolean };

/** A snapshot of fewer characters costs no more to write than a journal would. */
const SMALL_SNAPSHOT = 16_384;
/** A takeover reads every commit since the snapshot. */
const MOST_COMMITS = 1000;
/** How many lines are replayed between chances for a heartbeat. */
const STRETCH = 500;

/**
 * A machine that saves what has happened to it, for as long as that is shorter than its last snapshot. So what it writes
 * follows the input, and not the state. The journal holds elements and not offsets, so that a replay needs neither the
 * input, which may have been compacted, nor `decode`, which may now answer otherwise.
 */
export class JournaledMachine {
  private readonly machine: SavingMachine;
  private tally = { results: 0, drops: 0 };
  /** Those not yet saved. */
  private lines: string[] = [];
  /** How many more characters the journal may take. At 0 it is given up, and the next save is a snapshot. */
  private room: number;
  private commits = 0;
  private isHeld = false;
  private isReplaying = false;

  constructor(blueprint: Blueprint, outlet: Outlet, snapshot: string | undefined) {
    const counting: Outlet = {
      ...outlet,
      output: (envelope) => {
        this.tally.results++;
        if (!this.isReplaying) outlet.output(envelope);
      },
      drop: (report) => {
        this.tally.drops++;
        if (!this.isReplaying) outlet.drop(report);
      },
    };
    this.machine = resumeMachine(blueprint, counting, snapshot);
    this.room = roomAfter(snapshot ?? '');
  }

  get needsSnapshot(): boolean {
    return this.room <= 0 || this.commits >= MOST_COMMITS;
  }

  /** Whether a takeover would have something to replay. */
  get hasJournal(): boolean {
    return this.commits > 0;
  }

  /** What the journal leads to was written long ago, so this is silent. The next save is a snapshot. */
  async replay(journal: string, expected: Tally): Promise<void> {
    this.isReplaying = true;
    for (const [index, line] of journal.trimEnd().split('\n').entries()) {
      this.apply(readValue(line) as Entry);
      if ((index + 1) % STRETCH === 0) await setImmediate();
    }
    this.isReplaying = false;
    this.commits = MOST_COMMITS;
    const { results, drops } = this.tally;
    if (results === expected.results && drops === expected.drops) return;
    throw new Error(
      `the input since its last snapshot gave ${expected.results} results and ${expected.drops} drops, and gives ` +
        `this machine ${results} and ${drops}. Before such a change, stop every worker of the old machine by its signal`,
    );
  }

  /** `now` may be left out unless it `needsTime`. */
  element(value: unknown, now: number | undefined): void {
    // A machine of a later deployment may need the time. The line is made first, in case a callback changes the element.
    const line = this.needsSnapshot ? undefined : lineOf({ type: 'element', value, now: now ?? Date.now() });
    try {
      this.machine.element(value, now);
    } catch (error) {
      // An element that was refused changed nothing, but the timers before it have run.
      if (now !== undefined && this.isConsistent()) this.moveClock(now);
      throw error;
    }
    this.add(line);
  }

  moveClock(time: number): void {
    this.take({ type: 'timer', time });
  }

  holdIdleness(isHeld: boolean): void {
    this.isHeld = isHeld;
    this.take({ type: 'hold', isHeld });
  }

  save(mustBeSnapshot: boolean): Saved {
    const { lines } = this;
    this.lines = [];
    if (!mustBeSnapshot && !this.needsSnapshot) {
      this.commits++;
      return { ...this.tally, lines: lines.join('') };
    }
    const snapshot = this.machine.save();
    this.tally = { results: 0, drops: 0 };
    this.room = roomAfter(snapshot);
    this.commits = 0;
    // A snapshot does not keep the hold.
    if (this.isHeld) this.add(lineOf({ type: 'hold', isHeld: true }));
    return { ...this.tally, snapshot };
  }

  readonly needsTime = (): boolean => this.machine.needsTime();
  readonly nextTimer = (): number | undefined => this.machine.nextTimer();
  readonly processingTime = (): number => this.machine.processingTime();
  readonly watermark = (): number => this.machine.watermark();
  readonly lastKey = (): unknown => this.machine.lastKey();
  readonly isConsistent = (): boolean => this.machine.isConsistent();

  private take(entry: Entry): void {
    this.apply(entry);
    if (!this.needsSnapshot) this.add(lineOf(entry));
  }

  private apply(entry: Entry): void {
    const { machine } = this;
    if (entry.type === 'element') machine.element(entry.value, machine.needsTime() ? entry.now : undefined);
    else if (entry.type === 'timer') machine.clock('processing', entry.time);
    else machine.hold(entry.isHeld ? 'idleness' : undefined);
  }

  /** With no line, the journal is given up. */
  private add(line: string | undefined): void {
    this.room = line === undefined ? 0 : this.room - line.length;
    if (line !== undefined && this.room > 0) this.lines.push(line);
  }
}

const roomAfter = (snapshot: string): number => (snapshot.length < SMALL_SNAPSHOT ? 0 : snapshot.length);

/** Gives nothing for an element that cannot be stored, such as a class instance. A snapshot may not need it. */
function lineOf(entry: Entry): string | undefined {
  try {
    return `${writeValue(entry)}\n`;
  } catch {
    return undefined;
  }
}
