import type { Sample, Setup, Slot } from '../model/setup.js';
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
    arg,
    option: (name, index) => (typed(index) === parameters[index]?.initial ? [] : [object({ [name]: arg(index) })]),
  });
}

const key = written('(e) => e.key', (e: Sample) => e.key);
const timestamp = written('(e) => e.at', (e: Sample) => e.at);

/** The arguments of `pipe` for a setup. `hooks` are further options of the window operator. */
export function operatorsOf(setup: Setup, hooks: Readonly<Record<string, Expression>> = {}): Expression[] {
  const { domain, lateness } = setup;
  const hasLateness = lateness.trim() !== '' && parseTime(lateness) !== 0;
  const options = object({
    window: expressSlot(setup, 'window'),
    key,
    ...(domain === 'event' && {
      timestamp,
      watermark: expressSlot(setup, 'watermark'),
      allowedLateness: hasLateness ? durationOf(lateness) : undefined,
    }),
    flushOnClose: expressSlot(setup, 'closing'),
    ...hooks,
  });
  const trigger = expressSlot(setup, 'trigger');
  const evictor = expressSlot(setup, 'evictor');
  return [
    call(domain === 'event' ? 'windowByEventTime' : 'windowByProcessingTime', options),
    trigger && call('withTrigger', trigger),
    evictor && call('withEvictor', evictor),
    expressSlot(setup, 'result'),
  ].filter((operator) => operator !== undefined);
}
