import {
  boundedOutOfOrderness,
  createAlertMachine,
  createAsOfMachine,
  createJoinMachine,
  createProcessMachine,
} from '../../src/index.js';
import { machines } from './machines.js';

const side = { timestamp: (event) => event.at, key: (event) => event.user };
const asItIs = (event) => event;
const bySide = (event) => (event.amount % 2 ? { left: event } : { right: event });

/** The machines under the rule of order, each with the way from an event to its element. */
export const orderedMachines = (watermark = boundedOutOfOrderness(15)) => [
  {
    name: 'windows with order: true',
    elementOf: asItIs,
    machine: machines.counts({ watermark, order: true, aggregate: undefined }),
  },
  { name: 'a pattern', elementOf: asItIs, machine: machines.patterns({ watermark }) },
  {
    name: 'a process',
    elementOf: asItIs,
    machine: createProcessMachine({
      ...side,
      watermark,
      onElement: (state, { amount, at }) => ({ state: { sum: (state?.sum ?? 0) + amount, dueAt: at + 40 } }),
      deadline: ({ dueAt }) => dueAt,
      onDeadline: ({ sum }) => ({ state: undefined, emit: [sum] }),
    }),
  },
  {
    name: 'an alert',
    elementOf: asItIs,
    machine: createAlertMachine({ ...side, watermark, when: ({ amount }) => amount > 40, for: 20, maxGap: 80 }),
  },
  {
    name: 'a join',
    elementOf: bySide,
    machine: createJoinMachine({ left: side, right: side, watermark, after: 60, unmatched: 'both' }),
  },
  {
    name: 'an as-of join',
    elementOf: bySide,
    machine: createAsOfMachine({ left: side, right: side, watermark, maxGap: 200 }),
  },
];
