import { copyWindow } from '../../time/time-window.js';
import type { ElementContext, TriggerTraits } from '../../triggers/trigger.js';
import { closesAt, endsAt } from '../deadlines.js';
import type { Run } from '../run.js';
import type { Cell, Writable } from '../state.js';

/** Only `onElement` has a timestamp, but one shape for all contexts keeps triggers quick. */
type ContextOf = (run: Run, cell: Cell, timestamp?: number) => Writable<ElementContext>;

const newContext: ContextOf = (run, { key, window }, timestamp) =>
  ({
    key,
    window: copyWindow(window),
    watermark: run.state.event.time,
    processingTime: run.state.processing.time,
    timeDomain: run.config.timeDomain,
    endsAt: endsAt(run, window),
    closesAt: closesAt(run, window),
    timestamp,
  }) as ElementContext;

const newContextWithLimit: ContextOf = (run, cell, timestamp) =>
  Object.assign(newContext(run, cell, timestamp), {
    timersPerStep: run.config.limits.timersPerStep,
    presentEventTime: () =>
      Math.max(run.state.event.time, run.config.watermark?.idleness?.reach(run.state) ?? -Infinity),
  });

const sameContext: ContextOf = (run, cell) => (run.context ??= newContextWithLimit(run, cell, NaN));

const reusedContext: ContextOf = (run, cell, timestamp = NaN) => {
  const context = sameContext(run, cell);
  context.key = cell.key;
  context.window = cell.window;
  context.watermark = run.state.event.time;
  context.processingTime = run.state.processing.time;
  context.endsAt = endsAt(run, cell.window);
  context.closesAt = closesAt(run, cell.window);
  context.timestamp = timestamp;
  return context;
};

/** The cheapest context that the trigger cannot tell from a new one, which is nine objects for each element. */
export function contextsFor({ ignoresContext, sharesContext, catchesUp }: TriggerTraits): ContextOf {
  if (sharesContext) return catchesUp ? newContextWithLimit : newContext;
  return ignoresContext ? sameContext : reusedContext;
}
