import type { Sample } from '../model/setup.js';
import { choose } from '../pipe/catalogs.js';
import { MINUTE, punctual, scenario, SECOND } from './preset.js';

/** Values 1 to `count`, one every `gap`. */
const series = (key: string, count: number, gap: number): Sample[] =>
  Array.from({ length: count }, (_event, index) => punctual(key, index + 1, (index + 1) * gap));

const result = choose('result', 'count');

const busyUser = scenario(
  '1. Early figures for a busy user',
  'triggers.html',
  { window: choose('window', 'tumbling', '1h'), result, until: '65m' },
  {
    id: 'busy-user',
    title: 'Early figures, from built-in triggers',
    lesson: 'The hour reports after every five events, and in full at its end: 5 and 10 early, then 12 on time.',
    trigger: choose('trigger', 'countOrEnd', '5'),
    events: series('ada', 12, 4 * MINUTE),
  },
  {
    id: 'busy-user-custom',
    title: 'Early figures, from a custom trigger',
    lesson: 'This trigger fires from the fifth event on, and again for its timer at the window’s end: 5, 6, 7, and 7.',
    trigger: choose('trigger', 'fromFifthOn'),
    events: series('ada', 7, 7 * MINUTE),
  },
);

const logout = scenario(
  '2. A session that a logout ends',
  'sessions.html',
  {
    window: choose('window', 'session', '30m'),
    result,
    until: '40m',
    events: [0, 5, 6, 7].map((minute, index) => ({
      ...punctual('ada', index + 1, minute * MINUTE),
      ...(minute === 6 && { marked: true }),
    })),
  },
  {
    id: 'logout',
    title: 'A logout closes the session',
    lesson: 'The marked event at 6m is a logout. It fires and closes the session, so the view at 7m starts a new one.',
    trigger: choose('trigger', 'closeOnMarked'),
  },
  {
    id: 'logout-custom',
    title: 'A logout only purges the session',
    lesson: 'Purging empties the session but keeps it, so the view at 7m joins the old window, which grows to 37m.',
    trigger: choose('trigger', 'purgeOnMarked'),
  },
);

const usersOnline = scenario(
  '3. Counting users online',
  'triggers.html',
  { window: choose('window', 'tumbling', '1m'), result, until: '65s', events: series('site', 1200, 40) },
  {
    id: 'online',
    title: 'A count trigger counts users twice',
    lesson:
      'Of 1,200 events, the panes count 500 and then 1000. A trigger replaces the default one, ' +
      'so nothing fires at the end, and the last 200 are reported as unfired.',
    trigger: choose('trigger', 'count', '500'),
  },
  {
    id: 'online-custom',
    title: 'A purging trigger counts each once',
    lesson: 'This trigger fires and purges at 500 events, and for any timer: 500, 500 and 200.',
    trigger: choose('trigger', 'purgeAt500'),
  },
  {
    id: 'online-batches',
    title: 'The built-in batcher counts each once',
    lesson: 'countOrTimeoutTrigger purges each batch, and fires the remainder at the window’s end: 500, 500 and 200.',
    trigger: choose('trigger', 'countOrTimeout', '500', '1m'),
  },
  {
    id: 'online-global',
    title: 'The global window never fires',
    lesson: 'The global window has no end, so without a trigger it emits nothing.',
    window: choose('window', 'global'),
  },
);

export const triggerScenarios = [...busyUser, ...logout, ...usersOnline];

export const fourAnswers = scenario(
  '7. The four answers',
  'triggers.html',
  { trigger: choose('trigger', 'fourAnswers'), until: '11s', events: series('a', 6, 1.5 * SECOND) },
  {
    id: 'four-answers',
    title: 'The four answers of a trigger',
    lesson:
      'The trigger answers CONTINUE, FIRE, PURGE, FIRE, FIRE_AND_PURGE, FIRE. ' +
      'A purge empties the window but leaves the trigger’s state, so it keeps its turn.',
  },
);
