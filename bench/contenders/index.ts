import type { Contender } from '../workloads.js';
import { plainGroupBy } from './group-by.js';
import { countOrTimeout, earlyAndLate, operators, processingTime, pureStep } from './library.js';
import { loop } from './loops/index.js';

export const contenders = {
  operators,
  loop,
  groupBy: plainGroupBy,
  earlyAndLate,
  countOrTimeout,
  processingTime,
  pureStep,
} satisfies Record<string, Contender>;

export type ContenderName = keyof typeof contenders;
