import type { Table } from '../../collections/collections.js';
import type { Config } from '../../kernel/config.js';
import type { Address } from '../../kernel/output.js';
import type { Incoming, Run } from '../../kernel/run.js';
import type { Contents } from './contents.js';
import type { Distinct } from './distinct.js';

/** One key's elements over a span of time, kept or folded. Windows and the series both hold theirs in cells. */
export interface Cell extends Address {
  /** The number of its first element, which orders keys. A merge keeps the lowest. */
  readonly arrival: number;
  /** An accumulator or a list of elements, meaningful while `count` is above 0. A purge frees it. */
  contents: unknown;
  /** Elements behind `contents`. A merge adds them up. */
  count: number;
  /** Under `distinctBy`: the ids that it took. A purge keeps them; a merge joins them. */
  ids: { readonly table: Table<unknown>; readonly size: number } | undefined;
}

/** What a logic that has cells adds to its configuration. */
export interface CellConfig extends Config {
  readonly contents: Contents;
  readonly distinct: Distinct | undefined;
  /** Whether cells may be joined, so that kept elements need their number of arrival. */
  readonly merges: boolean;
}

export type CellRun = Run<CellConfig>;

export function readForCells({ config }: CellRun, incoming: Incoming): void {
  incoming.selected = config.contents.select(incoming.element);
  if (config.distinct !== undefined) incoming.id = config.distinct.idOf(incoming.element);
}

export function addElement(run: CellRun, cell: Cell, incoming: Incoming): void {
  run.isConsistent = false;
  run.config.contents.add(run, cell, incoming);
  run.config.distinct?.remember(run, cell, incoming.id);
  incoming.isUnaccounted = false;
}

/** The logic has let go of the cell. */
export function freeCell(run: CellRun, cell: Cell): void {
  if (run.config.contents.keepsElements) run.state.buffered -= cell.count;
  run.config.distinct?.forget(run, cell);
  run.state.open--;
}
