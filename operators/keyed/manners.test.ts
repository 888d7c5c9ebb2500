import { EMPTY, NEVER, of, pipe, range, Subject, take, tap, throwError } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { fakeHost, piped, record } from '../../testing/subscription.js';

// Each subject makes one output of each element, and `outputs` gives the timestamps of those elements.

const unchanged = (each) => each;
const always = (callback) => (each) => Boolean(callback(each));

const subjects = {
  sortByEventTime: [
    (options, callback) =>
      pipe(lib.sortByEventTime({ inspect: ({ element }) => element && callback(element), ...options })),
    unchanged,
  ],
  processByEventTime: [
    (options, callback) =>
      lib.processByEventTime({ ...options, onElement: (_state, each) => ({ emit: [callback(each)] }) }),
    ({ value }) => value,
  ],
  alertByEventTime: [
    (options, callback) => lib.alertByEventTime({ ...options, key: ({ at }) => at, when: always(callback) }),
    ({ element }) => element,
  ],
  matchByEventTime: [
    (options, callback) =>
      lib.matchByEventTime({ ...options, steps: [always(callback), () => false], within: 1, outcomes: ['advanced'] }),
    ({ elements }) => elements[0],
  ],
  withOrder: [
    (options, callback) =>
      pipe(
        lib.windowByEventTime({ ...options, window: lib.globalWindow() }),
        lib.withOrder(),
        lib.withTrigger(lib.closeOn(always(callback))),
      ),
    ({ value }) => value[0],
  ],
};

const stamped = (...times) => times.map((at) => ({ at }));
const bounded = (options?) => lib.boundedOutOfOrderness(5, { idleAfter: Infinity, ...options });

afterEach(() => vi.restoreAllMocks());

describe.each(Object.entries(subjects))('%s', (name, [create, elementOf]) => {
  const operator = (options = {}, callback = unchanged) =>
    create({ timestamp: ({ at }) => at, watermark: bounded(), ...options }, callback);

  function start(options = {}, callback = unchanged, ...after) {
    const dropped = [];
    const run = piped(operator({ onDropped: (drop) => dropped.push(drop), ...options }, callback), ...after);
    return Object.assign(run, {
      dropped,
      send: (...times) => stamped(...times).forEach((each) => run.source.next(each)),
      outputs: () => run.panes.map((output) => elementOf(output).at),
      unfired: () => dropped.reduce((sum, { reason, count }) => sum + (reason === 'unfired' ? count : 0), 0),
    });
  }

  describe('as an operator', () => {
    it('completes with an empty source, and waits with one that never ends', () => {
      expect(record(EMPTY.pipe(operator()))).toMatchObject({ panes: [], errors: [], isComplete: true });
      expect(record(NEVER.pipe(operator()))).toMatchObject({ panes: [], errors: [], isComplete: false });
    });

    it('keeps subscriptions apart', () => {
      const output = of(...stamped(2, 1)).pipe(operator());
      for (const { panes } of [record(output), record(output)]) expect(panes.map(elementOf)).toEqual(stamped(1, 2));
    });

    it.each([
      ['an error of the source', (run) => run.source.error('broken'), ['broken']],
      ['an unsubscribe', (run) => run.subscription.unsubscribe(), []],
    ])('reports what waits at %s, and leaves no timer', (_cause, stop, errors) => {
      const scheduler = fakeHost();
      const run = start({ scheduler, watermark: bounded({ idleAfter: 10 }) });
      run.send(3, 1, 2);
      expect(scheduler.timers.size).toBe(1);
      stop(run);
      expect(run).toMatchObject({ panes: [], errors });
      expect(run.unfired()).toBe(3);
      expect(scheduler.timers.size).toBe(0);
      expect(run.source.observed).toBe(false);
    });

    it("passes on a callback's error after the outputs before it, and reports the rest", () => {
      const error = new Error('from a callback');
      const run = start({}, (each) => {
        if (each.at === 3) throw error;
        return each;
      });
      run.send(4, 3, 1, 20);
      expect(run.outputs()).toEqual([1]);
      expect(run.errors).toEqual([error]);
      // A window has taken the element before its trigger is asked.
      const unassigned = run.dropped.filter(({ reason }) => reason === 'unassigned');
      expect(unassigned).toMatchObject(name === 'withOrder' ? [] : [{ element: { at: 3 } }]);
      expect(run.unfired() + unassigned.length).toBe(3);
    });

    it.each(['timestamp', name === 'withOrder' ? 'key' : 'thenBy'])(
      'passes on an error of %s, and reports the element',
      (option) => {
        const fail = () => {
          throw new Error('from an option');
        };
        const run = start({ [option]: fail });
        run.send(1);
        expect(run.errors).toMatchObject([{ message: 'from an option' }]);
        expect(run.dropped).toMatchObject([{ reason: 'unassigned', element: { at: 1 } }]);
      },
    );

    it('stops a synchronous source once the subscriber has left', () => {
      let sent = 0;
      const endless = range(1, Infinity).pipe(tap(() => sent++));
      const options = { timestamp: (at) => at, onDropped: () => undefined };
      expect(record(endless.pipe(operator(options), take(1))).isComplete).toBe(true);
      expect(sent).toBe(7);
    });

    it('reports the outputs that a subscriber leaves in the middle of a step', () => {
      const run = start({}, unchanged, take(1));
      run.send(1, 2, 3, 20);
      expect(run.outputs()).toEqual([1]);
      expect(run.unfired()).toBe(3);
    });

    it('takes what a subscriber feeds back after the step, and in order', () => {
      const feedBack = tap((output) => elementOf(output).at === 1 && run.send(18, 2));
      const run = start({}, unchanged, feedBack);
      run.send(3, 1, 20);
      run.source.complete();
      expect(run.outputs()).toEqual([1, 3, 18, 20]);
      expect(run.dropped).toMatchObject([{ reason: 'late', element: { at: 2 } }]);
    });

    it('warns once of drops that nobody listens for', () => {
      const warn = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
      record(of(...stamped(20, 1, 2)).pipe(operator()));
      record(throwError(() => 'broken').pipe(operator()));
      expect(warn).toHaveBeenCalledExactlyOnceWith(
        expect.stringContaining("dropped input as 'late'"),
        expect.anything(),
      );
    });
  });

  describe('with the options of event time', () => {
    it('follows watermarks, and drops an element that is on the watermark as late', () => {
      const watermarks = new Subject();
      const run = start({ watermark: undefined, watermarks });
      run.send(100, 2, 1);
      watermarks.next(2);
      run.send(2, 3);
      expect(run.outputs()).toEqual([1, 2]);
      expect(run.dropped).toMatchObject([{ reason: 'late', element: { at: 2 }, timestamp: 2, watermark: 2 }]);
    });

    it('lets the last elements go after idleAfter', () => {
      const scheduler = fakeHost();
      const run = start({ scheduler, watermark: bounded({ idleAfter: 10 }) });
      run.send(2, 1);
      scheduler.pass(9);
      expect(run.outputs()).toEqual([]);
      scheduler.pass(1);
      expect(run.outputs()).toEqual([1, 2]);
    });

    it('takes any disorder under holdWhile, and catches up at the release', () => {
      const holdWhile = new Subject();
      const run = start({ holdWhile });
      holdWhile.next(true);
      run.send(100, 50, 1);
      expect(run.outputs()).toEqual([]);
      holdWhile.next(false);
      expect(run.outputs()).toEqual([1, 50]);
    });

    it('drops an element over maxAhead, which moves neither the watermark nor the end of time', () => {
      const run = start({ scheduler: fakeHost(), watermark: bounded({ maxAhead: 50 }) });
      run.send(2, 1000, 1);
      run.source.complete();
      expect(run.outputs()).toEqual([1, 2]);
      expect(run.dropped).toMatchObject([{ reason: 'tooFarAhead', element: { at: 1000 } }]);
    });

    it('waits for the slowest partition', () => {
      const run = start({ watermark: bounded({ partition: ({ at }) => at % 2, partitions: [0, 1] }) });
      run.send(2, 100, 1, 11);
      expect(run.outputs()).toEqual([1, 2]);
      expect(run.dropped).toEqual([]);
    });

    it("fails at an invalid timestamp, or goes on with onInvalid: 'drop'", () => {
      const [strict, lenient] = [start(), start({ onInvalid: 'drop' })];
      for (const run of [strict, lenient]) run.send(2, NaN, 1, 20);
      expect(strict.errors).toMatchObject([{ message: expect.stringContaining('timestamp is NaN') }]);
      expect(strict.unfired()).toBe(1);
      expect(lenient.outputs()).toEqual([1, 2]);
      expect(lenient.dropped).toMatchObject([{ reason: 'invalid', element: { at: NaN } }]);
    });

    it('refuses more waiting elements than limits.bufferedElements, and reports them all', () => {
      const run = start({ limits: { bufferedElements: 2 } });
      run.send(1, 2, 3);
      expect(run.errors).toMatchObject([{ message: expect.stringContaining('3 is over limits.bufferedElements (2)') }]);
      expect(run.unfired()).toBe(3);
    });

    it('logs what it waits for', () => {
      const lines = [];
      start({ inspect: lib.logDecisions((line) => lines.push(line)) }).send(10, 9);
      expect(lines.at(-1)).toBe('waiting with 0 open and 2 queued; the watermark is 4 and must reach 9, 5 ms further');
    });
  });

  describe('with snapshots', () => {
    function storage() {
      let text = null;
      return lib.withSnapshots({ every: '1h', save: (saved) => (text = saved), restore: () => text });
    }

    it('keeps what waits through a reload, and reports none of it', () => {
      const saving = storage();
      const before = start({}, unchanged, saving);
      before.send(1, 20, 18);
      before.subscription.unsubscribe();
      const after = start({}, unchanged, saving);
      after.send(19, 14);
      after.source.complete();
      expect([...before.outputs(), ...after.outputs()]).toEqual([1, 18, 19, 20]);
      expect([...before.dropped, ...after.dropped]).toMatchObject([{ reason: 'late', element: { at: 14 } }]);
    });

    it('lets what waits go after a reload onto a quiet stream', () => {
      const [saving, scheduler] = [storage(), fakeHost()];
      const options = { scheduler, watermark: bounded({ idleAfter: 10 }) };
      const before = start(options, unchanged, saving);
      before.send(2, 1);
      before.subscription.unsubscribe();
      const after = start(options, unchanged, saving);
      scheduler.pass(10);
      expect(after.outputs()).toEqual([1, 2]);
    });

    it('starts afresh from what a completed run has saved', () => {
      const saving = storage();
      const before = start({}, unchanged, saving);
      before.send(100);
      before.source.complete();
      const after = start({}, unchanged, saving);
      after.send(2, 1);
      after.source.complete();
      expect(after.outputs()).toEqual([1, 2]);
    });

    it.each(Object.keys(subjects).filter((other) => other !== name))(
      'takes the snapshot of %s for a mismatch',
      (other) => {
        const saving = storage();
        const before = piped(
          subjects[other][0]({ timestamp: ({ at }) => at, watermark: bounded() }, unchanged),
          saving,
        );
        before.source.next({ at: 1 });
        before.subscription.unsubscribe();
        expect(start({}, unchanged, saving).errors).toMatchObject([{ reason: 'mismatch' }]);
      },
    );

    if (name === 'sortByEventTime') return;

    it('delivers after a reload, under the same ids, what was not acknowledged', () => {
      const saving = storage();
      const sent = [];
      const delivery = (answer) => lib.withDelivery({ send: (batch) => (sent.push(...batch), answer) });
      const before = start({}, unchanged, saving, delivery(NEVER));
      before.send(1, 20);
      before.subscription.unsubscribe();
      const after = start({}, unchanged, saving, delivery(EMPTY));
      after.source.complete();
      expect(after.outputs()).toEqual([1, 20]);
      expect(sent.map(({ id }) => id)).toEqual([after.panes[0].id, after.panes[0].id, after.panes[1].id]);
      expect(after.panes[0].id).not.toBe(after.panes[1].id);
      expect([...before.dropped, ...after.dropped]).toEqual([]);
    });
  });
});
