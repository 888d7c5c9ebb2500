import type { Dropped, Pane } from 'rxjs-event-time';
import type { Report } from './reports.js';
import { table } from './table.js';

type DayPane = Pane<undefined, { readonly quakes: number; readonly strongest: number }>;

/** All that one run of the pipe gave. */
export interface Replay {
  readonly panes: readonly DayPane[];
  readonly dropped: Dropped<Report, undefined>[];
}

interface Results {
  readonly reports: readonly Report[];
  readonly patience: { readonly bound: string; readonly allowedLateness: string };
  readonly byEventTime: Replay;
  readonly byArrivalTime: Replay;
}

const HOUR = 3_600_000;
const DROPS_SHOWN = 3;

const showDay = (time: number): string => new Date(time).toISOString().slice(0, 10);
const showMinute = (time: number): string => new Date(time).toISOString().slice(0, 16).replace('T', ' ');
const showNumber = (value: number): string => value.toLocaleString('en-US');
const showChange = (ratio: number): string => `${ratio < 1 ? '' : '+'}${Math.round((ratio - 1) * 100)}%`;

/** Each day's last word, by the day's start. */
const lastPanes = ({ panes }: Replay): Map<number, DayPane> => new Map(panes.map((pane) => [pane.window.start, pane]));

const droppedReports = ({ dropped }: Replay): Report[] =>
  dropped.flatMap((drop) => (drop.reason === 'unfired' ? [] : [drop.element]));

function introduction({ reports }: Results): string[] {
  let newest = -Infinity;
  let outOfOrder = 0;
  for (const { happenedAt } of reports) {
    if (happenedAt < newest) outOfOrder++;
    else newest = happenedAt;
  }
  return [
    'Earthquakes per UTC day, from a week of USGS reports. A swarm at one place counts once a day.',
    `${showNumber(reports.length)} reports are replayed as they arrived, ${showNumber(outOfOrder)} of them out of order.`,
  ];
}

function panesByDay({ byEventTime, patience }: Results): string[] {
  const rows = [...lastPanes(byEventTime)].map(([start, { window, value }]) => {
    const counts = (timing: DayPane['timing']): string =>
      byEventTime.panes
        .filter((pane) => pane.window.start === start && pane.timing === timing)
        .map((pane) => pane.value.quakes)
        .join(' > ') || '-';
    const dropped = droppedReports(byEventTime).filter(
      ({ happenedAt }) => happenedAt >= start && happenedAt < window.end,
    );
    const strongest = `M${value.strongest.toFixed(1)}`;
    return [showDay(start), counts('early'), counts('onTime'), counts('late'), strongest, String(dropped.length)];
  });
  return [
    `Each day's count as it was emitted: on time ${patience.bound} after midnight, or when the data ends,`,
    `then corrected for ${patience.allowedLateness} more.`,
    ...table(['day', 'early', 'on time', 'late', 'strongest', 'dropped'], rows),
  ];
}

function comparison({ byEventTime, byArrivalTime }: Results): string[] {
  const arrivals = lastPanes(byArrivalTime);
  const withBar = (count: number): string => `${String(count).padStart(3)} ${'#'.repeat(Math.round(count / 6))}`;
  const rows = [...lastPanes(byEventTime)].map(([start, { value }]) => {
    const byArrival = arrivals.get(start)?.value.quakes ?? 0;
    return [showDay(start), withBar(value.quakes), withBar(byArrival), showChange(byArrival / value.quakes)];
  });
  return [
    'The same pipe on arrival time, which is all that bufferTime can see:',
    ...table(['day', 'by event time', 'by arrival time', 'difference'], rows),
  ];
}

function accounts({ reports, byEventTime }: Results): string[] {
  const counted = [...lastPanes(byEventTime).values()].reduce((sum, pane) => sum + pane.count, 0);
  const dropped = droppedReports(byEventTime).sort((a, b) => b.magnitude - a.magnitude);
  const evicted = reports.length - counted - dropped.length;
  const rows = dropped
    .slice(0, DROPS_SHOWN)
    .map(({ happenedAt, arrivedAt, magnitude, place }) => [
      showMinute(happenedAt),
      `M${magnitude.toFixed(1)}`,
      place,
      `${Math.round((arrivedAt - happenedAt) / HOUR)} hours later`,
    ]);
  return [
    `${showNumber(counted)} reports counted, ${showNumber(evicted)} evicted as part of a swarm, ` +
      `${showNumber(dropped.length)} dropped as too late.`,
    ...(rows.length ? table(['strongest dropped', 'size', 'place', 'arrived'], rows) : []),
  ];
}

export const screen = (results: Results): string =>
  [introduction, panesByDay, comparison, accounts].map((section) => section(results).join('\n')).join('\n\n');
