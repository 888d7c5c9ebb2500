import { printTime } from '../times.js';
import { type Line, linesOf, printWatermark, type Row } from './timeline.js';

const HEADINGS = ['time', 'input', 'watermark', 'windows and firings'];
const LINES_BEFORE = 30;
const LINES_AFTER = 10;

interface TableLine {
  readonly isMarked: boolean;
  readonly cells: readonly string[];
}

/** The rows as aligned text. A long table keeps the part around the `marked` line, or else its end. */
export function printTable(rows: readonly Row[], marked?: Line): string {
  const lines = rows.flatMap((row) => tableLines(row, marked));
  const focus = marked ? lines.findIndex((line) => line.isMarked) : lines.length;
  const from = Math.max(focus - LINES_BEFORE, 0);
  const shown = [{ isMarked: false, cells: HEADINGS }, ...lines.slice(from, focus + LINES_AFTER + 1)];
  const widths = HEADINGS.map((_, column) => Math.max(...shown.map(({ cells }) => cells[column]?.length ?? 0)));

  const [headings, ...body] = shown.map(({ isMarked, cells }) =>
    `${isMarked ? '>' : ' '} ${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')}`.trimEnd(),
  );
  const omitted = (count: number): string[] => (count ? [`  … ${count} more ${count > 1 ? 'lines' : 'line'}`] : []);
  return [headings, ...omitted(from), ...body, ...omitted(lines.length - from - body.length)].join('\n');
}

function tableLines(row: Row, marked: Line | undefined): TableLine[] {
  const lines = linesOf(row);
  const margin = [printTime(row.time), row.input, printWatermark(row)];
  if (!lines.length) return row.input ? [{ isMarked: false, cells: margin }] : [];
  return lines.map((line, index) => ({
    isMarked: line === marked,
    cells: [...(index ? ['', '', ''] : margin), line.text],
  }));
}
