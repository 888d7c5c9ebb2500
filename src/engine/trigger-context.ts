import type { ElementContext } from '../triggers/trigger.js';
import { closesAt, endsAt, type Run } from './run.js';
import type { Cell, Writable } from './state.js';

/** Only `onElement` has a timestamp, but one shape for all contexts keeps triggers quick. */
export function newContext(run: Run, { key, window }: Cell, timestamp?: number): ElementContext {
  return {
    key,
    window,
    watermark: run.state.event.time,
    processingTime: run.state.processing.time,
    timeDomain: run.config.timeDomain,
    endsAt: endsAt(run, window),
    closesAt: closesAt(run, window),
    timestamp,
  } as ElementContext;
}

/** Built-in triggers keep no context, so one can serve them all. A new one means six objects for each element. */
export function reusedContext(run: Run, cell: Cell, timestamp = NaN): ElementContext {
  const context: Writable<ElementContext> = (run.context ??= newContext(run, cell, timestamp));
  context.key = cell.key;
  context.window = cell.window;
  context.watermark = run.state.event.time;
  context.processingTime = run.state.processing.time;
  context.endsAt = endsAt(run, cell.window);
  context.closesAt = closesAt(run, cell.window);
  context.timestamp = timestamp;
  return context;
}
