import {
  createWindowMachine,
  type InspectEvent,
  type MachineEvent,
  type MachineOptions,
  manualWatermarks,
} from '../../operators/index.js';
import { checkOptions, refuse } from '../checks.js';
import { printDrop, printKeyedWindow, printOutput } from '../report/notation.js';
import { printTable } from '../report/table.js';
import { Timeline } from '../report/timeline.js';
import { printBare, printError } from '../report/values.js';
import { printTime, requireTime } from '../times.js';
import type { Harness, HarnessOptions, HarnessStep } from './harness.js';
import { Ledger } from './ledger.js';
import { watchEvictor, watchTrigger } from './watch.js';

const CALLER = 'createHarness';
const OPTIONS = ['window', 'trigger', 'evictor', 'key', 'timeDomain', 'allowedLateness'];
const NO_EVENT_TIME = "processing-time windows have no event time, so move the clock or use timeDomain: 'event'";

/**
 * Runs a trigger or an evictor on the real window machine, one input at a time, and shows its state and timers.
 * A callback that changes its state or its elements in place is an error. Errors from a step end with a timeline.
 *
 * @example
 * const harness = createHarness({ window: tumbling(10), trigger: countTrigger(2) });
 * harness.element('a', 1).result; // 'CONTINUE'
 * harness.element('b', 2).result; // 'FIRE'
 */
export function createHarness<T = unknown, S = undefined, K = undefined>(
  options: HarnessOptions<T, S, K>,
): Harness<T, S, K>;
export function createHarness(options: HarnessOptions<unknown, unknown, unknown>): Harness<unknown, unknown, unknown> {
  checkOptions(CALLER, options, OPTIONS);
  const { trigger, evictor, timeDomain = 'event' } = options;
  const inEventTime = timeDomain === 'event';
  let now = 0;
  let watermark = -Infinity;
  let timestamp = 0;
  let evicted: unknown[] = [];

  const eventTimeOptions = inEventTime && { timestamp: () => timestamp, watermark: manualWatermarks() };
  const machineOptions = { ...options, ...eventTimeOptions, timeDomain } as MachineOptions<unknown, unknown>;
  checkAsMachine(machineOptions);

  const timeline = new Timeline(() => now);
  const ledger = new Ledger(trigger?.initial);
  const machine = createWindowMachine({
    ...machineOptions,
    trigger: trigger && watchTrigger(trigger, ledger),
    evictor: evictor && watchEvictor(evictor),
    inspect(event: InspectEvent<unknown, unknown>) {
      timeline.inspect(event);
      ledger.follow(event);
      if (event.type === 'evicted') evicted = evicted.concat(event.elements);
    },
  });
  let { state } = machine.step(machine.initial, { type: 'timer', domain: 'processing', time: now });

  function step(label: string, event: MachineEvent<unknown>, time = now): HarnessStep<unknown, unknown> {
    const before = { now, windows: ledger.windows };
    now = time;
    evicted = [];
    timeline.input(label);
    try {
      const { state: next, emissions, dropped, result } = machine.step(state, event);
      state = next;
      for (const pane of emissions) timeline.output(`emit ${printOutput(pane)}`);
      for (const drop of dropped) timeline.output(`drop ${printDrop(drop)}`);
      return { result, emissions, dropped, evicted };
    } catch (error) {
      const table = printTable(timeline.rows, timeline.output('error'));
      // The machine has kept its state, so the harness does too.
      ({ now, windows: ledger.windows } = before);
      throw new Error(`${printError(error)}\n\n${table}`, { cause: error });
    }
  }

  return {
    element(value, given) {
      if (given !== undefined && !inEventTime) refuse('harness.element', 'timestamp', given, NO_EVENT_TIME);
      timestamp = requireTime('harness.element', 'timestamp', given ?? now);
      return step(`${printBare(value)}@${printTime(timestamp)}`, { type: 'element', value });
    },
    watermark(given) {
      if (!inEventTime) refuse('harness.watermark', 'time', given, NO_EVENT_TIME);
      const time = requireOnward('harness.watermark', given, watermark);
      const outcome = step('watermark', { type: 'timer', domain: 'event', time });
      watermark = time;
      return outcome;
    },
    clock(given) {
      const time = requireOnward('harness.clock', given, now);
      return step('clock', { type: 'timer', domain: 'processing', time }, time);
    },
    flush: () => step('flush', { type: 'flush' }),
    end: () => step('end', { type: 'end' }),
    state() {
      const [only, ...others] = ledger.windows;
      if (only && !others.length) return only.state;
      const problem = only
        ? `${ledger.windows.map(printKeyedWindow).join(' and ')} are open; read each one's state from windows()`
        : 'no window is open; feed an element first, and read the state before its window closes';
      throw new Error(`harness.state: ${problem}.\n\n${printTable(timeline.rows)}`);
    },
    timers: () => ledger.windows.flatMap(({ timers }) => timers),
    windows: () => ledger.windows,
    timeline: () => printTable(timeline.rows),
  };
}

/** Checks the parts before they are wrapped, which would hide from the machine what it knows of built-in ones. */
function checkAsMachine(options: MachineOptions<unknown, unknown>): void {
  try {
    createWindowMachine(options);
  } catch (error) {
    throw new Error(printError(error).replace(/^createWindowMachine/, CALLER), { cause: error });
  }
}

/** The machine ignores a clock that goes back; in a test, that is a mistake worth hearing of. */
function requireOnward(caller: string, given: unknown, reached: number): number {
  const time = requireTime(caller, 'time', given);
  if (time < reached) refuse(caller, 'time', given, `pass the time to move to, ${printTime(reached)} or later`);
  return time;
}
