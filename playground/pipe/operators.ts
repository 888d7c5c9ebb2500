import { isAggregated, isOrdered, type Sample, type Setup, type Slot } from '../model/setup.js';
import { parseTime } from '../model/time.js';
import { partOf } from './catalogs.js';
import { call, type Expression, literal, object, written } from './expression.js';
import { durationOf } from './part.js';

function expressSlot(setup: Setup, slot: Slot): Expression | undefined {
  const [id, ...args] = setup[slot];
  const { parameters = [], express } = partOf(slot, id) ?? {};
  const typed = (index: number): string => args[index]?.trim() ?? '';
  const arg = (index: number): Expression => (parameters[index]?.read ?? literal)(typed(index));
  return express?.({
    domain: setup.domain,
    isAggregated: isAggregated(setup),
    arg,
    option: (name, index) => (typed(index) === parameters[index]?.initial ? [] : [object({ [name]: arg(index) })]),
  });
}

const key = written('(e) => e.key', (e: Sample) => e.key);
const timestamp = written('(e) => e.at', (e: Sample) => e.at);

/** The arguments of `pipe` for a setup. `hooks` add to or replace the options of the window operator. */
export function operatorsOf(setup: Setup, hooks: Readonly<Record<string, Expression>> = {}): Expression[] {
  const { domain, lateness } = setup;
  const hasLateness = !isOrdered(setup) && lateness.trim() !== '' && parseTime(lateness) !== 0;
  const options = object({
    window: expressSlot(setup, 'window'),
    key,
    ...(domain === 'event' && {
      timestamp,
      watermark: expressSlot(setup, 'watermark'),
      holdWhile: expressSlot(setup, 'outage'),
      allowedLateness: hasLateness ? durationOf(lateness) : undefined,
    }),
    flushOnClose: expressSlot(setup, 'closing'),
    ...hooks,
  });
  const trigger = expressSlot(setup, 'trigger');
  const evictor = expressSlot(setup, 'evictor');
  const result = expressSlot(setup, 'result');
  const empty = expressSlot(setup, 'empty');
  return [
    call(domain === 'event' ? 'windowByEventTime' : 'windowByProcessingTime', options),
    domain === 'event' ? expressSlot(setup, 'order') : undefined,
    trigger && call('withTrigger', trigger),
    evictor && call('withEvictor', evictor),
    // `withEmptyWindows` follows `withAggregate`, but like every `with…` it precedes RxJS's own operators.
    ...(isAggregated(setup) ? [result, empty] : [empty, result]),
  ].filter((operator) => operator !== undefined);
}
