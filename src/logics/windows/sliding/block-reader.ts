import { type Aggregate, cloneOf } from '../../../aggregates/aggregate.js';
import { countStartedBy } from '../../../time/by-start.js';
import type { Cell } from '../../cells/cell.js';
import type { Reader } from '../../cells/reader.js';

/** The merged contents of a run of cells. */
interface Total {
  readonly contents: unknown;
  readonly length: number;
}

/**
 * Merges each window from its slices. Time is cut into blocks whose totals are kept, so that a window of n slices
 * costs about 2√n merges. The blocks stand still, and nothing is ever subtracted, so sums neither drift nor depend on
 * when they were read.
 */
export function blockReader(aggregate: Aggregate<unknown, unknown>, blockLength: number): Reader {
  const clone = cloneOf(aggregate);
  /** Under the first cell of each block, so that they go when it does. */
  const totals = new WeakMap<Cell, Total>();
  const blockStart = ({ window }: Cell): number => Math.floor(window.start / blockLength) * blockLength;

  // A merge may adopt parts of its second argument, and the next one change them.
  const join = (total: unknown, contents: unknown, isFirst: boolean): unknown =>
    isFirst ? clone(contents) : aggregate.merge?.(total, clone(contents));

  function totalOfBlock(cells: readonly Cell[], from: number, end: number): Total {
    const first = cells[from] as Cell;
    let total = totals.get(first);
    if (!total) {
      const block = cells.slice(from, countStartedBy(cells, end - 1));
      const contents = block.reduce<unknown>((sofar, cell) => join(sofar, cell.contents, cell === first), undefined);
      totals.set(first, (total = { contents, length: block.length }));
    }
    return total;
  }

  return {
    isSliced: true,
    notice(cells, from) {
      for (const cell of cells.slice(from)) {
        if (cell.hasChanged) totals.delete(cells[countStartedBy(cells, blockStart(cell) - 1)] as Cell);
      }
    },
    read(_run, cells, { start, end }, blank) {
      const from = countStartedBy(cells, start - 1);
      const to = countStartedBy(cells, end - 1);
      let total: unknown;
      for (let at = from; at < to;) {
        const cell = cells[at] as Cell;
        const block = blockStart(cell);
        const whole = block >= start && block + blockLength <= end && totalOfBlock(cells, at, block + blockLength);
        total = join(total, (whole || cell).contents, at === from);
        at += whole ? whole.length : 1;
      }
      if (from === to) return blank;
      return aggregate.result ? aggregate.result(total) : total;
    },
  };
}
