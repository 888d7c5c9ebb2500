import {
  countOf,
  countOrTimeoutTrigger,
  countTrigger,
  defineTrigger,
  globalWindow,
  session,
  tumbling,
  windowByEventTime,
  withAggregate,
  withTrigger,
} from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, it } from 'vitest';

// One element in each millisecond from 0 to 1199, then the end.
const input = `${'a'.repeat(1200)}|`;

const counts = (window, trigger) => (source, probe) =>
  source.pipe(
    windowByEventTime({ ...probe, window, timestamp: (e) => e.time }),
    withTrigger(trigger),
    withAggregate(countOf()),
  );

const batchesOf500 = defineTrigger({
  initial: 0,
  onElement: (count) => (count + 1 < 500 ? { state: count + 1 } : { state: 0, result: 'FIRE_AND_PURGE' }),
  onEventTime: () => ({ state: 0, result: 'FIRE_AND_PURGE' }),
  onProcessingTime: () => ({ state: 0, result: 'FIRE_AND_PURGE' }),
  onMerge: (states) => ({ state: states.reduce((sum, count) => sum + count) }),
});

describe('counting users online without counting them twice', () => {
  it('repeats elements with countTrigger, and reports the rest as unfired', () => {
    // prettier-ignore
    expectPanes({
      input,
      expected: '499ms x 499ms y 200ms |',
      dropped:  '499ms - 499ms - 200ms u',
      where: { x: '[0, 1m) = 500', y: '[0, 1m) = 1000', u: '[0, 1m) unfired = 200' },
      pipe: counts(tumbling('1m'), countTrigger(500)),
    });
  });

  it.each([
    ['a custom trigger', batchesOf500],
    ['countOrTimeoutTrigger', countOrTimeoutTrigger(500, '10s')],
  ])('counts each element once with %s', (_name, trigger) => {
    expectPanes({
      input,
      expected: '499ms x 499ms x 200ms (y|)',
      where: { x: '[0, 1m) early purged = 500', y: '[0, 1m) onTime purged final = 200' },
      pipe: counts(tumbling('1m'), trigger),
    });
  });

  it.each([
    ['the custom trigger', batchesOf500],
    ['countOrTimeoutTrigger', countOrTimeoutTrigger(500, '10s')],
  ])('keeps the count of %s while a session grows', (_name, trigger) => {
    expectPanes({
      input,
      expected: '499ms x 499ms y 200ms (z|)',
      where: { x: '[0, 599) purged = 500', y: '[0, 1099) purged = 500', z: '[0, 1299) purged final = 200' },
      pipe: counts(session(100), trigger),
    });
  });

  it('emits nothing from the global window with no trigger', () => {
    // prettier-ignore
    expectPanes({
      input,
      expected: '1200ms |',
      dropped:  '1200ms u',
      where: { u: 'global unfired = 1200' },
      pipe: (source, probe) =>
        source.pipe(windowByEventTime({ ...probe, window: globalWindow(), timestamp: (e) => e.time })),
    });
  });
});
