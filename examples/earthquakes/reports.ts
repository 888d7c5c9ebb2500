import { readFileSync } from 'node:fs';

/** One line of the USGS feed. Times are epoch milliseconds. */
export interface Report {
  readonly happenedAt: number;
  /** When the report was last revised, which the replay takes as its arrival. */
  readonly arrivedAt: number;
  readonly magnitude: number;
  /** The nearest town, or the region. */
  readonly place: string;
}

const DISTANCE_AND_BEARING = /^\d+km [NESW]+ of /;

function toReport(row: string): Report {
  const [time, updated, mag, place = ''] = row.split('\t');
  return {
    happenedAt: Number(time),
    arrivedAt: Number(updated),
    magnitude: Number(mag),
    place: place.replace(DISTANCE_AND_BEARING, ''),
  };
}

export function reportsInArrivalOrder(): Report[] {
  const text = readFileSync(new URL('reports.tsv', import.meta.url), 'utf8');
  const rows = text.trim().split(/\r?\n/).slice(1);
  return rows.map(toReport).sort((a, b) => a.arrivedAt - b.arrivedAt);
}
