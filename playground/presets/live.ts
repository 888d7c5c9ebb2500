import { choose } from '../pipe/catalogs.js';
import { numbered, scenario } from './preset.js';

const GROUP = 'Live streams';

const quiet = scenario(
  GROUP,
  'watermarks.html#quiet-streams',
  { until: '40s', events: numbered([2, 3], [6, 7], [11, 12], [14, 15], [34, 35]) },
  {
    id: 'quiet',
    title: 'A quiet stream, with idleAfter',
    lesson:
      'Nothing arrives between 15s and 35s. After 5s of silence idleAfter lets event time run on with the clock, ' +
      'so the second window fires at 23s, with no event to push it.',
    contrast: { id: 'quiet-stuck', label: 'See it without idleAfter' },
    watermark: choose('watermark', 'bounded', '2s', '5s'),
  },
  {
    id: 'quiet-stuck',
    title: 'A quiet stream, without idleAfter',
    lesson: 'Only events move the watermark, so the second window waits out the whole silence, and fires at 35s.',
    contrast: { id: 'quiet', label: 'See it with idleAfter' },
    watermark: choose('watermark', 'bounded', '2s'),
  },
);

const aroundAnOutage = numbered([2, 3], [5, 6], [8, 22], [12, 23.5], [16, 25], [23, 26.5], [29, 30], [33, 34]);

const outage = scenario(
  GROUP,
  'reconnects.html',
  { watermark: choose('watermark', 'bounded', '2s', '5s'), until: '36s', events: aroundAnOutage },
  {
    id: 'outage',
    title: 'An outage, with holdWhile',
    lesson:
      'The connection is lost at 7s, and its backlog, events 3 to 6, is in by 28s. ' +
      'holdWhile keeps the watermark still until then, so every event finds its window open.',
    contrast: { id: 'outage-dropped', label: 'See it without holdWhile' },
    outage: choose('outage', 'held', '7s', '28s'),
  },
  {
    id: 'outage-dropped',
    title: 'An outage, without holdWhile',
    lesson:
      'idleAfter takes the outage for a quiet stream, and closes the first window at 13s. ' +
      'Event 3 comes with the backlog, and is dropped.',
    contrast: { id: 'outage', label: 'See it with holdWhile' },
    outage: choose('outage', 'ignored', '7s', '28s'),
  },
);

const empty = scenario(
  GROUP,
  'alerts.html',
  {
    window: choose('window', 'tumbling', '5s'),
    watermark: choose('watermark', 'bounded', '1s', '2s'),
    result: choose('result', 'count'),
    until: '40s',
    events: numbered([1, 2], [3, 4], [12, 13], [36, 37]),
  },
  {
    id: 'empty',
    title: 'Empty windows, filled',
    lesson:
      'withEmptyWindows gives a window with no event a count of 0, for up to 15s after the last that had one. ' +
      'Then the key is forgotten until its next event. The zeros come on time because of idleAfter.',
    contrast: { id: 'empty-skipped', label: 'See them skipped' },
    empty: choose('empty', 'zero', '15s'),
  },
  {
    id: 'empty-skipped',
    title: 'Empty windows, skipped',
    lesson: 'A window opens with its first event, so an empty one gives no pane, and the count never falls to 0.',
    contrast: { id: 'empty', label: 'See them filled' },
  },
);

const order = scenario(
  GROUP,
  'triggers.html',
  {
    window: choose('window', 'session', '10s'),
    watermark: choose('watermark', 'bounded', '5s', '2s'),
    trigger: choose('trigger', 'closeOnMarked'),
    until: '36s',
    events: numbered([2, 3], [6, 11], [8, 9], [13, 14]).map((event) =>
      event.value === 3 ? { ...event, marked: true } : event,
    ),
  },
  {
    id: 'order',
    title: 'A logout that overtakes, with withOrder',
    lesson:
      'The marked event 3 is a logout, and arrives before event 2. Under withOrder each event waits for the watermark, ' +
      'so the first session has 1, 2 and 3, and event 4 starts the next.',
    contrast: { id: 'order-of-arrival', label: 'See it without withOrder' },
    order: choose('order', 'time'),
  },
  {
    id: 'order-of-arrival',
    title: 'A logout that overtakes, without withOrder',
    lesson:
      'A trigger sees events as they arrive. The logout closes the session at once, and event 2 lands in the next one.',
    contrast: { id: 'order', label: 'See it with withOrder' },
  },
);

export const liveStreams = [...quiet, ...outage, ...empty, ...order];
