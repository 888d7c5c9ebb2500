import { createWindowMachine, decodeSnapshot, encodeSnapshot, manualWatermarks } from '../src/index.js';

// In these helpers an element is a number, which is its own timestamp, or an object with `at` and perhaps `key`.

export const element = (value, now?) => ({ type: 'element', value, now });
export const watermark = (time) => ({ type: 'timer', domain: 'event', time });
export const clock = (time) => ({ type: 'timer', domain: 'processing', time });
export const flush = { type: 'flush' };
export const end = { type: 'end' };

export const timestamp = (value) => (typeof value === 'object' ? value.at : value);
export const key = (value) => value?.key;

/** Only timer events move its watermark, unless the options say otherwise. */
export const eventMachine = (options) =>
  createWindowMachine({ timeDomain: 'event', timestamp, key, watermark: manualWatermarks(), ...options });

export const processingMachine = (options) => createWindowMachine({ timeDomain: 'processing', key, ...options });

/** Folds `step` over the events. Anything with no `type` is an element. */
export function fold(machine, events, state = machine.initial) {
  const steps = events.map((event) => {
    const step = machine.step(state, event?.type ? event : element(event));
    state = step.state;
    return step;
  });
  const panes = steps.flatMap((step) => step.emissions);
  return {
    state,
    steps,
    panes,
    values: panes.map((pane) => pane.value),
    dropped: steps.flatMap((step) => step.dropped),
    /** The values that each event emitted. */
    byStep: steps.map((step) => step.emissions.map((pane) => pane.value)),
  };
}

export const bounds = (panes) => panes.map(({ window }) => [window.start, window.end]);

export function opened(machine, text) {
  const result = decodeSnapshot(machine, text);
  if (result._tag === 'Left') throw result.left;
  return result.right;
}

export const reloaded = (machine, state) => opened(machine, encodeSnapshot(machine, state));

export function deepFreeze(value) {
  if (typeof value !== 'object' || value === null || Object.isFrozen(value)) return value;
  Object.values(Object.freeze(value)).forEach(deepFreeze);
  return value;
}

export function thrownBy(action) {
  try {
    action();
  } catch (error) {
    return error;
  }
  throw new Error('Nothing was thrown.');
}
