import { from, lastValueFrom, toArray } from 'rxjs';
import {
  boundedOutOfOrderness,
  combine,
  countOf,
  countTrigger,
  earlyAndLate,
  maxOf,
  tumbling,
  windowByEventTime,
  withAggregate,
  withEvictor,
  withTrigger,
} from 'rxjs-event-time';
import { type Report, reportsInArrivalOrder } from './reports.js';
import { type Replay, screen } from './screen.js';
import { strongestPerPlace } from './strongest-per-place.js';

const reports = reportsInArrivalOrder();
const patience = { bound: '6h', allowedLateness: '2d' } as const;

async function quakesPerDay(timestamp: (report: Report) => number): Promise<Replay> {
  const dropped: Replay['dropped'] = [];
  const panes$ = from(reports).pipe(
    windowByEventTime({
      window: tumbling('1d'),
      timestamp,
      watermark: boundedOutOfOrderness(patience.bound), // wait this long before calling a day complete
      allowedLateness: patience.allowedLateness, // then take corrections for this long
      onDropped: (drop) => dropped.push(drop),
    }),
    withTrigger(earlyAndLate({ early: countTrigger(50), late: countTrigger(30) })),
    withEvictor(strongestPerPlace), // a swarm of aftershocks counts once
    withAggregate(combine({ quakes: countOf(), strongest: maxOf((report) => report.magnitude) })),
  );
  return { panes: await lastValueFrom(panes$.pipe(toArray())), dropped };
}

const byEventTime = await quakesPerDay((report) => report.happenedAt);
const byArrivalTime = await quakesPerDay((report) => report.arrivedAt);

console.log(screen({ reports, patience, byEventTime, byArrivalTime }));
