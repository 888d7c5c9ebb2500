import {
  type Decision,
  defineTrigger,
  deleteEventTimeTimer,
  registerEventTimeTimer,
  type Trigger,
} from 'rxjs-event-time/core';
import type { TraceElement } from './trace.js';

// The twins of those in CustomTriggers.java.

export const byValue = defineTrigger({
  name: 'byValue',
  initial: null,
  onElement(_state, { value }: TraceElement) {
    if (value === 9) return 'FIRE_AND_PURGE';
    if (value === 8) return 'PURGE';
    return value >= 6 ? 'FIRE' : 'CONTINUE';
  },
  onEventTime: () => 'FIRE',
  onProcessingTime: () => 'FIRE',
  onMerge: () => ({}),
});

export function batch(size: number): Trigger<TraceElement> {
  const emit = (): Decision<number> => ({ state: 0, result: 'FIRE_AND_PURGE' });
  return defineTrigger({
    name: 'batch',
    initial: 0,
    onElement: (seen) => (seen + 1 < size ? { state: seen + 1 } : emit()),
    onEventTime: emit,
    onProcessingTime: emit,
    onMerge: (counts) => ({ state: counts.reduce((a, b) => a + b) }),
  });
}

export const quiet = (gap: number): Trigger<TraceElement> =>
  defineTrigger<TraceElement, number | null>({
    name: 'quiet',
    initial: null,
    onElement(due, _element, { timestamp, endsAt }) {
      const timers = due === null ? [] : [deleteEventTimeTimer(due)];
      const next = timestamp + gap;
      return next < endsAt
        ? { state: next, timers: [...timers, registerEventTimeTimer(next)] }
        : { state: null, timers };
    },
    onEventTime: () => ({ state: null, result: 'FIRE' }),
    onMerge(dues) {
      const latest = Math.max(...dues.filter((due) => due !== null));
      return latest === -Infinity ? { state: null } : { state: latest, timers: [registerEventTimeTimer(latest)] };
    },
  });
