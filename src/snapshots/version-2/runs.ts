import { expectThat, listIn } from '../malformed.js';

// Most columns repeat themselves, so `[count, item]` stands for a run of one item. No item is a list of two.

/** Keeps what a text can make a reader allocate in proportion to its length. */
const LONGEST_RUN = 100;
const SHORTEST_RUN = 4;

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

/** Reads what a `RunWriter` stored, which must come to `length` items if that is given. */
export function readRuns<T>(stored: unknown, length: number | undefined, read: (item: unknown) => T): T[] {
  const values: T[] = [];
  for (const each of listIn(stored)) {
    if (Array.isArray(each) && each.length === 2) {
      const [count, item] = each as unknown[];
      expectThat(typeof count === 'number' && count <= LONGEST_RUN, 'the length of a run');
      for (let left = count; left > 0; left--) values.push(read(item));
    } else values.push(read(each));
  }
  expectThat(length === undefined || values.length === length, 'a value for each row');
  return values;
}

export function readSteps(stored: unknown, length?: number): number[] {
  let previous = 0;
  return readRuns(stored, length, (step) => {
    expectThat(typeof step === 'number' || typeof step === 'string', 'a number');
    return (previous = typeof step === 'number' ? previous + step : Number(step));
  });
}
