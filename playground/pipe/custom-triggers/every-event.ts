import { defineTrigger } from 'rxjs-event-time';

export const everyEvent = defineTrigger({
  name: 'everyEvent',
  initial: null,
  onElement: () => 'FIRE',
  onMerge: () => ({}),
});
