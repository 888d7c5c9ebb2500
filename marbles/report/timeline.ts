import type { InspectEvent, KeyedInspectEvent } from '../../operators/index.js';
import { printTime } from '../times.js';
import { printKey, printKeyedWindow, printWindow } from './notation.js';
import { type Letters, printBare } from './values.js';

export type AnyInspectEvent = InspectEvent<unknown, unknown> | KeyedInspectEvent<unknown, unknown>;

/** One input, or one moment at which timers ran, with all that it caused. */
export interface Row {
  readonly time: number;
  readonly input: string;
  /** After the row. Unknown until an `inspect` event tells it. */
  watermark: number | undefined;
  /** The watermark that the next window or timer then waits for. */
  nextDeadline: number | undefined;
  /** The elements that then wait for their turn. */
  queued: number | undefined;
  readonly decisions: Line[];
  readonly outputs: Line[];
  /** Kept apart because `inspect` hears of a closing before the window's last pane is delivered. */
  readonly closings: Line[];
}

/** An object, so that a failure can point at one line among others with the same text. */
export interface Line {
  readonly text: string;
}

/** What happened in a test, in order. */
export class Timeline {
  readonly rows: Row[] = [];

  constructor(
    private readonly now: () => number,
    private readonly letters?: Letters,
  ) {}

  input(input: string): Row {
    const row = emptyRow(this.now(), input, this.rows.at(-1));
    this.rows.push(row);
    return row;
  }

  output(text: string): Line {
    const line = { text };
    this.currentRow().outputs.push(line);
    return line;
  }

  /** Adds a line after the closings, for the end of the output. */
  end(text: string): Line {
    const line = { text };
    this.currentRow().closings.push(line);
    return line;
  }

  /** Adds a line for something that did not happen, after all that did by then. */
  insert(time: number, text: string): Line {
    const count = this.rows.filter((row) => row.time <= time).length;
    let row = this.rows[count - 1];
    if (row?.time !== time) this.rows.splice(count, 0, (row = emptyRow(time, '', row)));
    const line = { text };
    row.closings.push(line);
    return line;
  }

  readonly inspect = (event: AnyInspectEvent): void => {
    const row = this.currentRow();
    row.watermark = event.watermark;
    if (event.type === 'waiting') ({ nextDeadline: row.nextDeadline, queued: row.queued } = event);
    const text = describe(event, this.letters);
    if (text) (event.type === 'closed' || event.type === 'forgotten' ? row.closings : row.decisions).push({ text });
  };

  private currentRow(): Row {
    const row = this.rows.at(-1);
    return row?.time === this.now() ? row : this.input('');
  }
}

export const linesOf = (row: Row): Line[] => [...row.decisions, ...row.outputs, ...row.closings];

const emptyRow = (time: number, input: string, previous: Row | undefined): Row => ({
  time,
  input,
  watermark: previous?.watermark,
  nextDeadline: previous?.nextDeadline,
  queued: previous?.queued,
  decisions: [],
  outputs: [],
  closings: [],
});

const subjectOf = ({ key }: { readonly key: unknown }): string => printKey(key) || 'the stream';

function describe(event: AnyInspectEvent, letters: Letters | undefined): string | undefined {
  switch (event.type) {
    case 'assigned':
      return `${printKeyedWindow(event)} takes ${printBare(event.element, letters)}`;
    case 'merged':
      return `${printKeyedWindow(event)} grows from ${event.from.map(printWindow).join(' and ')}`;
    case 'triggerAnswered':
      // A firing shows as its pane; a purge alone would leave no trace.
      return event.result === 'PURGE' ? `${printKeyedWindow(event)} is purged` : undefined;
    case 'evicted':
      return `${printKeyedWindow(event)} evicts ${printBare(event.elements, letters)}`;
    case 'closed':
      return `${printKeyedWindow(event)} closes`;
    case 'taken':
      return `${subjectOf(event)} takes ${printBare(event.element, letters)}`;
    case 'deadlineSet':
      return `${subjectOf(event)} sets its deadline at ${printTime(event.time)}`;
    case 'deadlinePassed':
      return `${subjectOf(event)} passes its deadline at ${printTime(event.time)}`;
    case 'forgotten':
      return `${subjectOf(event)} holds nothing more`;
    default:
      return undefined;
  }
}

export const printWatermark = ({ watermark }: Row): string =>
  watermark === undefined || watermark === -Infinity ? '' : printTime(watermark);
