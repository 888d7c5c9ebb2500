import { Subject, VirtualTimeScheduler } from 'rxjs';
import * as lib from '../operators/index.js';
import { piped } from './subscription.js';

/** A scheduler whose time the test moves. */
export function virtualTime(start = 0) {
  const scheduler = new VirtualTimeScheduler();
  scheduler.frame = start;
  return Object.assign(scheduler, {
    pass(duration) {
      const until = (scheduler.maxFrames = scheduler.frame + duration);
      scheduler.flush();
      scheduler.frame = until;
    },
  });
}

export const letters = (panes) => panes.map(({ value }) => value.join(''));

export const summary = (drop) => (drop.reason === 'unfired' ? drop.count : `${drop.reason} ${drop.element}`);

/**
 * A page that batches by twos, or after 5 s. It saves if given `snapshots` and sends if given `delivery`; by default
 * into `storage`, and to a sink that the test answers.
 */
export function batcher({ storage = {}, window = {}, snapshots, delivery, size = 2, timeout = '5s', after = [] } = {}) {
  const [scheduler, sends, drops, saves] = [virtualTime(), [], [], []];
  function send(panes) {
    const answer = new Subject();
    const fail = (error = new Error('down')) => answer.error(error);
    sends.push({ panes, at: scheduler.now(), answer, fail, acknowledge: () => answer.complete() });
    return answer;
  }
  function save(text) {
    if (storage.isFull) throw new Error('full');
    storage.text = text;
    saves.push(scheduler.now());
  }
  const onDropped = (drop) => drops.push(summary(drop));
  const page = piped(
    lib.windowByProcessingTime({ window: lib.globalWindow(), scheduler, onDropped, ...window }),
    lib.withTrigger(lib.countOrTimeoutTrigger(size, timeout)),
    ...(snapshots ? [lib.withSnapshots({ save, restore: () => storage.text, ...snapshots })] : []),
    ...(delivery ? [lib.withDelivery({ send, ...delivery })] : []),
    ...after,
  );
  return Object.assign(page, {
    storage,
    scheduler,
    sends,
    drops,
    saves,
    pass: scheduler.pass,
    track: (text) => [...text].forEach((letter) => page.source.next(letter)),
    leave: () => page.subscription.unsubscribe(),
    sent: () => sends.map(({ panes }) => letters(panes)),
    emitted: () => letters(page.panes),
  });
}

/** What a later page would emit of a snapshot, by the end of its input. */
export function contentsOf({ text }) {
  const page = batcher({ storage: { text }, snapshots: { every: 1 }, window: { flushOnClose: true } });
  page.source.complete();
  return page.emitted();
}
