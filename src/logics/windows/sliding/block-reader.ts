import { absorbOf, type Aggregate, cloneOf } from '../../../aggregates/aggregate.js';
import { countStartedBy } from '../../../time/by-start.js';
import type { Cell } from '../../cells/cell.js';
import { type Budget, charge, type Reader } from '../../cells/reader.js';

/** The merged contents of a run of cells. */
interface Total {
  readonly contents: unknown;
  readonly length: number;
}

const NONE: Total = { contents: undefined, length: 0 };

/** What neighbouring windows share. The cells from index `from` to `to` fill their whole blocks. */
interface Shared {
  readonly cells: readonly Cell[];
  readonly budget: Budget;
  readonly from: number;
  readonly to: number;
  readonly middle: Total;
  /** At each index, the total of that many cells before `from`. */
  readonly heads: Total[];
  /** The cells from `to` on, as far as the last window reached. */
  tail: Total;
}

/** A merge goes through all that a list holds: the parts of a `combine`, or distinct values. */
function chargeMerge(budget: Budget, contents: unknown): void {
  for (const part of Array.isArray(contents) ? contents : [contents]) {
    if (Array.isArray(part)) budget.left -= part.length;
    else charge(budget, part);
  }
}

/**
 * Merges each window from its slices. Time is cut into blocks whose totals are kept, so a window is a head, some whole
 * blocks and a tail. One of n slices costs about 2√n merges, and the one after it about five. The blocks stand still,
 * and nothing is ever subtracted, so sums neither drift nor depend on when they were read.
 */
export function blockReader(aggregate: Aggregate<unknown, unknown>, blockLength: number): Reader {
  const clone = cloneOf(aggregate);
  const absorb = absorbOf(aggregate);
  /** Under the first cell of each block, so that they go when it does. */
  const totals = new WeakMap<Cell, Total>();
  let shared: Shared | undefined;
  const blockStart = (time: number): number => Math.floor(time / blockLength) * blockLength;

  /** It may change `total`, and never `contents`. */
  function plus(budget: Budget, total: Total, contents: unknown, length: number): Total {
    if (!length) return total;
    chargeMerge(budget, contents);
    return {
      contents: total.length ? absorb(total.contents, contents) : clone(contents),
      length: total.length + length,
    };
  }

  const copyOf = (total: Total): Total =>
    total.length ? { contents: clone(total.contents), length: total.length } : NONE;

  /** Goes on with a total of the cells from `from`, until it reaches `to`. */
  function extended(budget: Budget, total: Total, cells: readonly Cell[], from: number, to: number): Total {
    while (from + total.length < to) total = plus(budget, total, (cells[from + total.length] as Cell).contents, 1);
    return total;
  }

  function totalOfBlocks(budget: Budget, cells: readonly Cell[], from: number, to: number): Total {
    let total = NONE;
    for (let at = from; at < to; at = from + total.length) {
      const first = cells[at] as Cell;
      let block = totals.get(first);
      if (!block) {
        const end = countStartedBy(cells, blockStart(first.window.start) + blockLength - 1);
        totals.set(first, (block = extended(budget, NONE, cells, at, end)));
      }
      total = plus(budget, total, block.contents, block.length);
    }
    return total;
  }

  function headOf({ budget, cells, from, heads }: Shared, length: number): Total {
    while (heads.length <= length) {
      heads.push(plus(budget, copyOf(heads.at(-1) as Total), (cells[from - heads.length] as Cell).contents, 1));
    }
    return heads[length] as Total;
  }

  return {
    isSliced: true,
    notice(cells, from) {
      shared = undefined;
      let noticedUpTo = -Infinity;
      for (const { hasChanged, window } of cells.slice(from)) {
        if (!hasChanged || window.start < noticedUpTo) continue;
        const start = blockStart(window.start);
        totals.delete(cells[countStartedBy(cells, start - 1)] as Cell);
        noticedUpTo = start + blockLength;
      }
    },
    read(_run, cells, { start, end }, blank, budget) {
      const first = countStartedBy(cells, start - 1);
      const last = countStartedBy(cells, end - 1);
      if (first === last) return blank;
      const from = Math.min(countStartedBy(cells, blockStart(start + blockLength - 1) - 1), last);
      const to = Math.max(countStartedBy(cells, blockStart(end) - 1), from);
      if (shared?.cells !== cells || shared.from !== from || shared.to !== to || to + shared.tail.length > last) {
        shared = { cells, budget, from, to, middle: totalOfBlocks(budget, cells, from, to), heads: [NONE], tail: NONE };
      }
      const { middle } = shared;
      const tail = (shared.tail = extended(budget, shared.tail, cells, to, last));
      const most = plus(budget, copyOf(headOf(shared, from - first)), middle.contents, middle.length);
      const { contents } = plus(budget, most, tail.contents, tail.length);
      return aggregate.result ? aggregate.result(contents) : contents;
    },
  };
}
