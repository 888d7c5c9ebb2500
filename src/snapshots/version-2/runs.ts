import { expectThat, listIn } from '../malformed.js';

// Most columns repeat themselves, so `[count, item]` stands for a run of one item. No item is a list of two.

/** Keeps what a text can make a reader allocate in proportion to its length. */
const LONGEST_RUN = 100;
const SHORTEST_RUN = 4;

export const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) >= 0;

/** Takes the values of a column one by one, and then gives what is stored. */
export interface Writer<T = unknown> {
  add(value: T): void;
  finish(): unknown;
}

export class RunWriter implements Writer {
  private readonly stored: unknown[] = [];
  private item: unknown;
  private count = 0;

  add(item: unknown): void {
    if (item !== this.item || this.count === LONGEST_RUN) this.endRun();
    this.item = item;
    this.count++;
  }

  finish(): unknown[] {
    this.endRun();
    return this.stored;
  }

  private endRun(): void {
    if (this.count >= SHORTEST_RUN) this.stored.push([this.count, this.item]);
    else for (let left = this.count; left > 0; left--) this.stored.push(this.item);
    this.count = 0;
  }
}

/** Writes each number as the step from the one before, which is short for times; where no step is exact, as text. */
export class StepWriter extends RunWriter {
  private previous = 0;

  override add(number: number): void {
    const { previous } = this;
    const step = number === previous ? 0 : number - previous;
    if (Number.isFinite(step) && Object.is(previous + step, number)) super.add(step);
    else super.add(Object.is(number, -0) ? '-0' : String(number));
    this.previous = number;
  }
}

/** Gives the next value of a column at each call, so that no column need be held whole. */
export type Reader<T = unknown> = () => T;

function lengthOfRun(stored: unknown): number | undefined {
  if (!Array.isArray(stored) || stored.length !== 2) return undefined;
  const [count] = stored as unknown[];
  expectThat(isCount(count) && count > 0 && count <= LONGEST_RUN, 'the length of a run');
  return count;
}

/** How many items a `RunWriter` was given. */
export const countRuns = (stored: unknown): number =>
  listIn(stored).reduce((sum: number, each) => sum + (lengthOfRun(each) ?? 1), 0);

/** Reads what a `RunWriter` stored, which must come to `length` items. */
export function readRuns<T>(stored: unknown, length: number, read: (item: unknown) => T): Reader<T> {
  expectThat(countRuns(stored) === length, 'a value for each row');
  const runs = listIn(stored);
  let at = 0;
  let left = 0;
  let item: unknown;
  return () => {
    if (!left) {
      const next = runs[at++];
      const count = lengthOfRun(next);
      item = count ? (next as unknown[])[1] : next;
      left = count ?? 1;
    }
    left--;
    return read(item);
  };
}

export function readSteps(stored: unknown, length: number): Reader<number> {
  let previous = 0;
  return readRuns(stored, length, (step) => {
    expectThat(typeof step === 'number' || typeof step === 'string', 'a number');
    return (previous = typeof step === 'number' ? previous + step : Number(step));
  });
}
