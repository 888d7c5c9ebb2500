import {
  defineTrigger,
  registerEventTimeTimer,
} from 'rxjs-event-time';

export const fromFifthOn = defineTrigger({
  name: 'fromFifthOn',
  initial: 0,
  onElement: (seen, _event, { window }) => ({
    state: seen + 1,
    timers:
      seen === 0
        ? [registerEventTimeTimer(window.end)]
        : [],
    result: seen + 1 >= 5 ? 'FIRE' : 'CONTINUE',
  }),
  onEventTime: (_seen, time, { window }) =>
    time === window.end
      ? 'FIRE_AND_PURGE'
      : 'CONTINUE',
});
