import { BOUND, type Event, type Tally } from '../../workloads.js';

export interface Counting {
  readonly size: number;
  readonly slide: number;
  /** A window gives a pane at each multiple of this many events. */
  readonly every: number;
  readonly purges: boolean;
  /** Whether a window that holds anything gives a pane when it ends. */
  readonly firesAtEnd: boolean;
}

interface Cell {
  sum: number;
  count: number;
}

/** A sum and a count for each window and key. Windows count apart, so sliding ones can share no slice. */
export function counting(events: readonly Event[], { size, slide, every, purges, firesAtEnd }: Counting): Tally {
  const tally = { panes: 0, total: 0 };
  const origin = Math.floor(((events[0]?.at ?? 0) - BOUND - size) / slide) * slide;
  const overlap = size / slide;
  const windows: (Map<string, Cell> | undefined)[] = [];
  let ended = 0;
  const fire = (cell: Cell): void => {
    tally.panes++;
    tally.total += cell.sum;
    if (purges) cell.sum = cell.count = 0;
  };
  const endNext = (): void => {
    if (firesAtEnd) for (const cell of windows[ended]?.values() ?? []) if (cell.count) fire(cell);
    windows[ended++] = undefined;
  };
  for (const { key, at, value } of events) {
    const newest = ((at - origin) / slide) | 0;
    for (let index = newest - overlap + 1; index <= newest; index++) {
      const cells = (windows[index] ??= new Map<string, Cell>());
      let cell = cells.get(key);
      if (!cell) cells.set(key, (cell = { sum: 0, count: 0 }));
      cell.sum += value;
      if (++cell.count % every === 0) fire(cell);
    }
    while (origin + ended * slide + size <= at - BOUND) endNext();
  }
  while (ended < windows.length) endNext();
  return tally;
}
