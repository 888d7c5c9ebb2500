import { defineTrigger } from 'rxjs-event-time';
import type { Sample } from '../../model/setup.js';

export const purgeOnMarked = defineTrigger({
  name: 'purgeOnMarked',
  initial: null,
  onElement: (_state, e: Sample) =>
    e.marked ? 'FIRE_AND_PURGE' : 'CONTINUE',
  onEventTime: (_state, time, { window }) =>
    time === window.end - 1
      ? 'FIRE_AND_PURGE'
      : 'CONTINUE',
  onMerge: () => ({}),
});
