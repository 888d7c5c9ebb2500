import fc from 'fast-check';
import { Observable, Subject } from 'rxjs';
import { expect, it } from 'vitest';
import { runs } from '../../testing/arbitraries.js';
import { virtualTime } from '../../testing/batcher.js';
import { piped } from '../../testing/subscription.js';
import * as lib from '../index.js';

const between = (min, max) => fc.integer({ min, max });

const setups = fc.record({
  size: between(1, 4),
  maxPanes: between(1, 3),
  every: fc.constantFrom(0, 300, 2000, undefined),
  isDeliveryFirst: fc.boolean(),
  /** What becomes of each send in turn: whether it arrives, whether the sender hears so, and how long it takes. */
  fates: fc.array(
    fc.record({
      outcome: fc.constantFrom('acknowledged', 'acknowledged', 'failed', 'unacknowledged'),
      takes: fc.constantFrom(0, 0, 10, 700, 20_000),
    }),
    { maxLength: 30, size: 'max' },
  ),
});

const scripts = fc.array(
  fc.oneof(
    { arbitrary: fc.constant(['track']), weight: 8 },
    { arbitrary: fc.tuple(fc.constant('wait'), fc.constantFrom(1, 250, 1000, 6000)), weight: 4 },
    fc.constant(['hide']),
    fc.constant(['leave']),
    // A page may be killed between any two things that it does to the world, within a step too.
    fc.tuple(fc.constant('killAfter'), between(0, 4)),
  ),
  { maxLength: 60, size: 'max' },
);

/** One storage and one server, and the pages that use them one after another. */
function world({ size, maxPanes, every, isDeliveryFirst, fates }) {
  const scheduler = virtualTime();
  const seen = { received: [], saved: new Set(), reported: 0, mostInFlight: 0, emitted: [], acknowledged: new Set() };
  let [text, sends] = [null, 0];

  function openPage() {
    const [hidden, tracked] = [new Subject(), []];
    let [effectsLeft, inFlight] = [Infinity, 0];
    const isAlive = () => effectsLeft > 0;
    const survives = () => effectsLeft-- > 0;

    function save(saved) {
      if (!survives()) return;
      text = saved;
      for (const event of tracked) seen.saved.add(event);
    }

    const send = (panes) =>
      new Observable((answer) => {
        if (!survives()) return;
        const { outcome, takes } = fates[sends++] ?? { outcome: 'acknowledged', takes: 0 };
        seen.mostInFlight = Math.max(seen.mostInFlight, ++inFlight);
        if (outcome !== 'failed') seen.received.push(...structuredClone(panes));
        function respond() {
          inFlight--;
          if (outcome !== 'acknowledged') return answer.error(outcome);
          for (const { id } of panes) seen.acknowledged.add(id);
          answer.complete();
        }
        return takes ? scheduler.schedule(respond, takes) : respond();
      });

    const onDropped = ({ count }) => isAlive() && (seen.reported += count);
    const keeping = [
      lib.withSnapshots({ every, on: hidden, save, restore: text }),
      lib.withDelivery({ send, maxPanes, onSendError: () => undefined }),
    ];
    const page = piped(
      lib.windowByProcessingTime({
        window: lib.globalWindow(),
        flushOn: hidden,
        flushOnClose: true,
        scheduler,
        onDropped,
      }),
      lib.withTrigger(lib.countOrTimeoutTrigger(size, '5s')),
      ...(isDeliveryFirst ? keeping.reverse() : keeping),
    );
    return Object.assign(page, {
      isAlive,
      tracked,
      hide: () => hidden.next(),
      killAfter: (effects) => (effectsLeft = effects),
      track: (event) => tracked.push(event) && page.source.next(event),
    });
  }

  return { scheduler, seen, openPage };
}

it('every saved element reaches the sink, in order, through failed and slow sends, lost answers and reloads', () => {
  fc.assert(
    fc.property(setups, scripts, (setup, script) => {
      const { scheduler, seen, openPage } = world(setup);
      const pages = [openPage()];
      let events = 0;

      function reload() {
        const page = pages.at(-1);
        const reportedBefore = seen.reported;
        page.subscription.unsubscribe();
        // A page that lived to the end has reported exactly what it did not save.
        const unsaved = page.tracked.filter((event) => !seen.saved.has(event));
        if (page.isAlive()) expect(seen.reported - reportedBefore).toBe(unsaved.length);
        if (page.isAlive() && setup.every !== undefined) expect(unsaved).toEqual([]);
        pages.push(openPage());
      }

      for (const [action, amount] of script) {
        const page = pages.at(-1);
        if (action === 'track') page.track(events++);
        else if (action === 'wait') scheduler.pass(amount);
        else if (action !== 'leave') page[action](amount);
        if (action === 'leave' || !page.isAlive()) reload();
      }
      reload();
      pages.at(-1).source.complete();
      scheduler.pass(1e7);

      const byId = new Map();
      for (const pane of seen.received) {
        expect(pane).toEqual(byId.get(pane.id) ?? pane);
        byId.set(pane.id, pane);
      }
      expect([...byId.values()].flatMap(({ value }) => value)).toEqual([...seen.saved].sort((a, b) => a - b));
      expect(seen.mostInFlight).toBeLessThanOrEqual(1);
      expect(pages.flatMap(({ panes }) => panes).filter(({ id }) => !seen.acknowledged.has(id))).toEqual([]);
      expect([pages.flatMap(({ errors }) => errors), pages.at(-1).isComplete, scheduler.actions]).toEqual([
        [],
        true,
        [],
      ]);
    }),
    runs(300),
  );
});
