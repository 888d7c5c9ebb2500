import { defineTrigger } from 'rxjs-event-time';

const answers = [
  'CONTINUE',
  'FIRE',
  'PURGE',
  'FIRE',
  'FIRE_AND_PURGE',
  'FIRE',
] as const;

export const fourAnswers = defineTrigger({
  name: 'fourAnswers',
  initial: 0,
  onElement: (turn) => ({
    state: turn + 1,
    result: answers[turn % answers.length],
  }),
});
