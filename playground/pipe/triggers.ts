import type { TimeDomain } from 'rxjs-event-time';
import { everyEvent } from './custom-triggers/every-event.js';
import everyEventSource from './custom-triggers/every-event.ts?raw';
import { fourAnswers } from './custom-triggers/four-answers.js';
import fourAnswersSource from './custom-triggers/four-answers.ts?raw';
import { fromFifthOn } from './custom-triggers/from-fifth-on.js';
import fromFifthOnSource from './custom-triggers/from-fifth-on.ts?raw';
import { purgeAt500 } from './custom-triggers/purge-at-500.js';
import purgeAt500Source from './custom-triggers/purge-at-500.ts?raw';
import { purgeOnMarked } from './custom-triggers/purge-on-marked.js';
import purgeOnMarkedSource from './custom-triggers/purge-on-marked.ts?raw';
import { call, type Expression, type Need, object, written } from './expression.js';
import { type Catalog, distance, duration, isMarked, menu, number, type Part } from './part.js';

const atEnd = (domain: TimeDomain): Expression => call(`${domain}TimeTrigger`);

/** Shows the very file that runs (hence that folder's narrow format), less its imports, which move to the top. */
function custom(label: string, trigger: unknown, source: string): Part {
  const definition = source.replace(/^import [^;]*;|^export /gm, '').trim();
  const name = /^const (\w+) =\s+defineTrigger/m.exec(definition)?.[1] ?? '';
  const imported = /\{([^}]*)\} from 'rxjs-event-time'/.exec(source)?.[1]?.match(/\w+/g) ?? [];
  const imports = imported.map((each): Need => ({ name: each, from: 'rxjs-event-time' }));
  return { label: `Custom: ${label}`, express: () => written(name, trigger, ...imports, { definition }) };
}

const count = number('Count', '2');
const timeout = duration('Timeout', '4s');

export const triggers: Catalog = {
  default: { label: 'At the window’s end' },
  count: { label: 'Every few events', parameters: [count], express: ({ arg }) => call('countTrigger', arg(0)) },
  purgingCount: {
    label: 'Every few, and purge',
    parameters: [count],
    express: ({ arg }) => call('purgingTrigger', call('countTrigger', arg(0))),
  },
  countOrEnd: {
    label: 'Every few, and at the end',
    parameters: [count],
    express: ({ arg, domain }) => call('anyOf', call('countTrigger', arg(0)), atEnd(domain)),
  },
  earlyAndLate: {
    label: 'Early, on time and late',
    parameters: [number('Early count', '2'), number('Late count', '1')],
    express: ({ arg }) =>
      call('earlyAndLate', object({ early: call('countTrigger', arg(0)), late: call('countTrigger', arg(1)) })),
  },
  continuousEvent: {
    label: 'Periodic, in event time',
    parameters: [duration('Every', '3s')],
    express: ({ arg }) => call('continuousEventTimeTrigger', arg(0)),
  },
  continuousProcessing: {
    label: 'Periodic, in arrival time',
    parameters: [duration('Every', '4s')],
    express: ({ arg }) => call('continuousProcessingTimeTrigger', arg(0)),
  },
  delay: {
    label: 'After a delay',
    parameters: [duration('Delay', '2s'), menu('After', 'first', 'last')],
    express: ({ arg, option }) => call('delayTrigger', arg(0), ...option('after', 1)),
  },
  countOrTimeout: {
    label: 'Batch by count or timeout',
    parameters: [count, timeout],
    express: ({ arg }) => call('countOrTimeoutTrigger', arg(0), arg(1)),
  },
  processingTimeout: {
    label: 'Count, with a timeout',
    parameters: [count, timeout],
    express: ({ arg }) => call('processingTimeoutTrigger', call('countTrigger', arg(0)), arg(1)),
  },
  countAndDelay: {
    label: 'Both a count and a delay',
    parameters: [count, duration('Delay', '2s')],
    express: ({ arg }) => call('allOf', call('countTrigger', arg(0)), call('delayTrigger', arg(1))),
  },
  delta: {
    label: 'When the value jumps',
    parameters: [number('Threshold', '2')],
    express: ({ arg }) => call('deltaTrigger', arg(0), distance),
  },
  onMarked: {
    label: 'Fire on a marked event',
    express: ({ domain }) => call('anyOf', call('elementTrigger', isMarked), atEnd(domain)),
  },
  closeOnMarked: {
    label: 'Close on a marked event',
    express: ({ domain }) => call('anyOf', call('closeOn', isMarked), atEnd(domain)),
  },
  never: { label: 'Never', express: () => call('neverTrigger') },
  everyEvent: custom('every event', everyEvent, everyEventSource),
  fromFifthOn: custom('from the fifth on', fromFifthOn, fromFifthOnSource),
  purgeOnMarked: custom('purge on marked', purgeOnMarked, purgeOnMarkedSource),
  purgeAt500: custom('purge at 500', purgeAt500, purgeAt500Source),
  fourAnswers: custom('the four answers', fourAnswers, fourAnswersSource),
};
