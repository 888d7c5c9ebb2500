import { map } from 'rxjs';
import type { Pane } from 'rxjs-event-time';
import type { Choice, Sample, Slot } from '../model/setup.js';
import { call, type Expression, literal, object, written } from './expression.js';
import { type Catalog, distance, duration, menu, number, type Part, text } from './part.js';
import { triggers } from './triggers.js';

const windows: Catalog = {
  tumbling: {
    label: 'Tumbling',
    parameters: [duration('Size', '10s'), duration('Offset', '')],
    express: ({ arg, option }) => call('tumbling', arg(0), ...option('offset', 1)),
  },
  sliding: {
    label: 'Sliding',
    parameters: [duration('Size', '10s'), duration('Slide', '5s')],
    express: ({ arg }) => call('sliding', arg(0), arg(1)),
  },
  session: {
    label: 'Session',
    parameters: [duration('Gap', '3s')],
    express: ({ arg }) => call('session', arg(0)),
  },
  calendar: {
    label: 'Calendar',
    parameters: [menu('Unit', 'day', 'week', 'month', 'year'), text('Time zone', 'UTC')],
    express: ({ arg }) => call('calendar', arg(0), object({ timeZone: arg(1) })),
  },
  global: { label: 'Global', express: () => call('globalWindow') },
};

const watermarks: Catalog = {
  bounded: {
    label: 'Behind the newest event',
    parameters: [duration('Bound', '2s'), duration('Idle after', '')],
    express: ({ arg, option }) => call('boundedOutOfOrderness', arg(0), ...option('idleAfter', 1)),
  },
  punctuated: {
    label: 'Set by marked events',
    express: () =>
      call(
        'punctuated',
        written('(e) => (e.marked ? e.at : undefined)', (e: Sample) => (e.marked ? e.at : undefined)),
      ),
  },
};

const outageTimes = [duration('From', '7s'), duration('Until', '28s')];

const outages: Catalog = {
  none: { label: 'None' },
  held: {
    label: 'Holds the watermark',
    parameters: outageTimes,
    express: () =>
      written(
        'isDown$',
        undefined,
        { name: 'BehaviorSubject', from: 'rxjs' },
        {
          definition:
            '// Send true when the connection is lost,\n// and false once its backlog is in.\nconst isDown$ = new BehaviorSubject(false);',
        },
      ),
  },
  ignored: { label: 'Does not hold it', parameters: outageTimes },
};

const when = menu('When', 'before', 'after', 'both');

const evictors: Catalog = {
  none: { label: 'None' },
  count: {
    label: 'Keep the last few',
    parameters: [number('Count', '2'), when],
    express: ({ arg, option }) => call('countEvictor', arg(0), ...option('when', 1)),
  },
  time: {
    label: 'Keep the newest in time',
    parameters: [duration('Interval', '5s'), when],
    express: ({ arg, option }) => call('timeEvictor', arg(0), ...option('when', 1)),
  },
  delta: {
    label: 'Keep values near the last',
    parameters: [number('Threshold', '5'), when],
    express: ({ arg, option }) => call('deltaEvictor', arg(0), distance, ...option('when', 1)),
  },
};

const valueOf = written('(e) => e.value', (e: Sample) => e.value);

const sumWholeWindow = written(
  'map((pane) => ({\n  ...pane,\n  value: pane.value.reduce((sum, e) => sum + e.value, 0),\n}))',
  map((pane: Pane<string, readonly Sample[]>) => ({ ...pane, value: pane.value.reduce((sum, e) => sum + e.value, 0) })),
  { name: 'map', from: 'rxjs' },
);

const results: Catalog = {
  events: { label: 'The events' },
  count: { label: 'Their count', express: () => call('withAggregate', call('countOf')) },
  sum: { label: 'Their sum', express: () => call('withAggregate', call('sumOf', valueOf)) },
  map: { label: 'Their sum, by map', express: () => sumWholeWindow },
};

const fillSpan = [duration('For', '15s')];

const zero = (isAggregated: boolean): Expression => (isAggregated ? literal(0) : written('[]', []));

const previousOr = ({ code, evaluate }: Expression): Expression =>
  written(`(previous) => previous ?? ${code}`, (previous: unknown) => previous ?? evaluate());

const empties: Catalog = {
  none: { label: 'Give no pane' },
  zero: {
    label: 'Give 0, or no events',
    parameters: fillSpan,
    express: ({ arg, isAggregated }) => call('withEmptyWindows', object({ for: arg(0), fill: zero(isAggregated) })),
  },
  previous: {
    label: 'Repeat the last value',
    parameters: fillSpan,
    express: ({ arg, isAggregated }) =>
      call('withEmptyWindows', object({ for: arg(0), fill: previousOr(zero(isAggregated)) })),
  },
};

const orders: Catalog = {
  arrival: { label: 'In order of arrival' },
  time: { label: 'In order of time (withOrder)', express: () => call('withOrder') },
};

const closings: Catalog = {
  drop: { label: 'Report as dropped' },
  flush: { label: 'Emit in a last pane', express: () => literal(true) },
};

export const catalogs: Readonly<Record<Slot, Catalog>> = {
  window: windows,
  watermark: watermarks,
  outage: outages,
  order: orders,
  trigger: triggers,
  evictor: evictors,
  result: results,
  empty: empties,
  closing: closings,
};

/** The id may come from a link, so 'constructor' must not find anything. */
export const partOf = (slot: Slot, id: string): Part | undefined =>
  Object.hasOwn(catalogs[slot], id) ? catalogs[slot][id] : undefined;

/** A choice with every argument: those given, then the initial ones. */
export const choose = (slot: Slot, id: string, ...given: string[]): Choice => [
  id,
  ...(partOf(slot, id)?.parameters ?? []).map(({ initial }, index) => given[index] ?? initial),
];
