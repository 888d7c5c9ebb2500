import type { Contender } from '../workloads.js';
import { plainGroupBy } from './group-by.js';
import { intervalJoin, pattern } from './jobs.js';
import { countOrTimeout, earlyAndLate, operators, ordered, processingTime, pureStep } from './library.js';
import { loop } from './loops/index.js';

export const contenders = {
  operators,
  loop,
  groupBy: plainGroupBy,
  earlyAndLate,
  countOrTimeout,
  processingTime,
  pureStep,
  ordered,
  pattern,
  intervalJoin,
} satisfies Record<string, Contender<never>>;

export type ContenderName = keyof typeof contenders;
