export * from '../src/index.js';

export { logDecisions } from './log-decisions.js';
export { scanWindows } from './scan-windows.js';
export type { Series, SeriesOptions } from '../src/machine/index.js';
export { toSeries } from './to-series.js';
export { windowByEventTime, type WindowByEventTimeOptions } from './window-by-event-time.js';
export { windowByProcessingTime, type WindowByProcessingTimeOptions } from './window-by-processing-time.js';
export { withAggregate } from './with-aggregate.js';
export { withDistinct } from './with-distinct.js';
export { withEmptyWindows } from './with-empty-windows.js';
export { type DeliveredPane, withDelivery } from './with-delivery.js';
export { withEvictor } from './with-evictor.js';
export { withSnapshots } from './with-snapshots.js';
export { withTrigger } from './with-trigger.js';
export { withOrder } from './with-order.js';

export { alertByEventTime } from './keyed/alert-by-event-time.js';
export { joinAsOf, joinByEventTime } from './keyed/joins.js';
export { matchByEventTime } from './keyed/match-by-event-time.js';
export { processByEventTime } from './keyed/process-by-event-time.js';
export { sortByEventTime } from './keyed/sort-by-event-time.js';
