import { defineTrigger } from 'rxjs-event-time';

export const purgeAt500 = defineTrigger({
  name: 'purgeAt500',
  initial: 0,
  onElement: (seen) =>
    seen + 1 < 500
      ? { state: seen + 1 }
      : { state: 0, result: 'FIRE_AND_PURGE' },
  onEventTime: () => 'FIRE_AND_PURGE',
  onProcessingTime: () => 'FIRE_AND_PURGE',
  onMerge: (counts) => ({
    state: counts.reduce((a, b) => a + b),
  }),
});
