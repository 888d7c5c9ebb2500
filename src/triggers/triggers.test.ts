import { describe, expect, it } from 'vitest';
import { clock, element, end, eventMachine, flush, fold, processingMachine, watermark } from '../../testing/machine.js';
import * as lib from '../index.js';

// The traces in conformance/ cover Flink's own triggers on Flink's own ground. This is the rest.

const window = lib.tumbling(10);
const sessions = lib.session(5);
const global = lib.globalWindow();

/** For each event, the size of each pane it caused, with ! for a purge. */
function firings(trigger, events, options = {}, machineOf = eventMachine) {
  const { steps } = fold(machineOf({ window, trigger, ...options }), events);
  return steps
    .map(({ emissions }) => emissions.map((pane) => pane.count + (pane.result === 'FIRE' ? '' : '!')).join('+') || '-')
    .join(' ');
}

/** Logs its callbacks, and sets one event-time timer with its first element. */
const spy = (log, name, time) => ({
  initial: 0,
  onElement: (seen) => ({ state: seen + 1, timers: seen ? [] : [lib.registerEventTimeTimer(time)] }),
  onEventTime: (seen, at) => (log.push(`${name} saw ${seen}, timer ${at}`), 'CONTINUE'),
  clear: (seen) => log.push(`${name} saw ${seen}, clear`),
});

describe('simple triggers', () => {
  it('elementTrigger fires on a match, and closeOn also starts afresh', () => {
    expect(
      firings(
        lib.elementTrigger((n) => n > 5),
        [1, 6, 2, 7],
      ),
    ).toBe('- 2 - 4');
    expect(
      firings(
        lib.closeOn((n) => n > 5),
        [1, 6, 2, 7],
      ),
    ).toBe('- 2 - 2');
  });

  it('countTrigger adds the counts of sessions that merge', () => {
    expect(firings(lib.countTrigger(5), [0, 10, 5, 6, 7], { window: sessions })).toBe('- - - - 5');
  });

  it('a processing-time timer can be deleted', () => {
    const command = (n) => (n === 1 ? lib.registerProcessingTimeTimer : lib.deleteProcessingTimeTimer)(5);
    const trigger = {
      initial: 0,
      onElement: (_state, n) => ({ timers: [command(n)] }),
      onProcessingTime: () => 'FIRE',
    };
    expect([firings(trigger, [1, clock(5)]), firings(trigger, [1, 2, clock(5)])]).toEqual(['- 1', '- - -']);
  });

  it('delayTrigger keeps the wait of the one session that is waiting, whichever that is', () => {
    for (const [fired, waiting] of [
      [0, 10],
      [10, 0],
    ]) {
      const events = [element(fired, 0), element(waiting, 7), element(5, 8), clock(13), clock(14)];
      expect(firings(lib.delayTrigger(7), events, { window: sessions })).toBe('- 1 - - 3');
    }
  });

  it('continuousEventTimeTrigger fires at the end of a session that grew, before it closes', () => {
    const options = { window: sessions, allowedLateness: 9 };
    expect(firings(lib.continuousEventTimeTrigger(100), [0, 3, watermark(4), watermark(7)], options)).toBe('- - 2 2');
  });

  it('neverTrigger leaves all unfired', () => {
    expect(firings(lib.neverTrigger(), [1, 2, end], { window: sessions })).toBe('- - -');
  });

  it('eventTimeTrigger inside another fires at the end and for late elements, but not at closing', () => {
    expect(
      firings(lib.anyOf(lib.eventTimeTrigger()), [1, watermark(9), 2, watermark(14)], { allowedLateness: 5 }),
    ).toBe('- 1 2 -');
  });

  it('processingTimeTrigger on event-time windows waits for the processing clock to reach the end', () => {
    expect(firings(lib.processingTimeTrigger(), [1, clock(9), clock(10), end])).toBe('- - 1 -');
  });

  it('delayTrigger counts from the first unfired element, or the last, and fires at closing only if it is waiting', () => {
    const events = [element(1, 0), element(2, 3), clock(5), clock(8), element(3, 9)];
    expect(firings(lib.delayTrigger(5), [...events, watermark(9)])).toBe('- - 2 - - 3');
    expect(firings(lib.delayTrigger(5, { after: 'last' }), [...events, 4, clock(14), watermark(9)])).toBe(
      '- - - 2 - - 4 -',
    );
  });

  it('delayTrigger and processingTimeoutTrigger keep the earliest wait of sessions that merge', () => {
    const events = [element(10, 0), element(0, 2), element(5, 3), clock(6), clock(7), 11, clock(13), clock(14)];
    expect(firings(lib.delayTrigger(7), events, { window: sessions })).toBe('- - - - 3 - - 4');
    expect(firings(lib.processingTimeoutTrigger(lib.neverTrigger(), 7), events, { window: sessions })).toBe(
      '- - - - 3 - - 4',
    );
  });

  it('countOrTimeoutTrigger batches by count, timeout and the end of the window, late elements too', () => {
    const events = [element(1, 0), 2, 3, element(4, 1), clock(6), 5, watermark(9), 6, 7, watermark(14)];
    expect(firings(lib.countOrTimeoutTrigger(3, 5), events, { allowedLateness: 5 })).toBe('- - 3! - 1! - 1! - - 2!');
    expect(firings(lib.countOrTimeoutTrigger(3, 50), [element('a', 0), clock(10)], {}, processingMachine)).toBe('- 1!');
  });

  it('purgingTrigger passes on a purge, and every callback', () => {
    const log = [];
    expect(firings(lib.purgingTrigger(spy(log, 'a', 5)), [1, flush, 2, end])).toBe('- 1! - -');
    expect(log).toEqual(['a saw 2, timer 5', 'a saw 2, timer 9', 'a saw 2, clear']);
    const purge = { initial: 0, onElement: () => ({ result: 'PURGE' }) };
    expect(firings(lib.purgingTrigger(purge), [1, flush])).toBe('- -');
    expect(
      firings(
        lib.anyOf(
          lib.elementTrigger((n) => n === 2),
          lib.purgingTrigger(lib.countTrigger(3)),
        ),
        [1, 2, 3, 4, 5],
      ),
    ).toBe('- 2 - - 5!');
  });

  it('processingTimeoutTrigger starts over on a flush, and by default keeps its timeout and clears at it', () => {
    const trigger = lib.processingTimeoutTrigger(lib.countTrigger(3), 5);
    expect(firings(trigger, [element(1, 0), element(2, 4), clock(5), 3, flush, clock(10), 4, 5, 6])).toBe(
      '- - 2 - 3 - - - 6',
    );
  });

  it('processingTimeoutTrigger without clearOnTimeout times out once, however its session grows', () => {
    const trigger = lib.processingTimeoutTrigger(lib.countTrigger(9), 5, { clearOnTimeout: false });
    expect(firings(trigger, [element(1, 0), clock(5), 2, clock(50)], { window: sessions })).toBe('- 1 - -');
  });
});

describe('anyOf', () => {
  it('restarts a count and cancels a timeout that did not fire, while the end of the window stays', () => {
    const trigger = lib.anyOf(
      lib.elementTrigger((n) => n === 2),
      lib.countTrigger(3),
      lib.delayTrigger(5),
      lib.eventTimeTrigger(),
    );
    expect(firings(trigger, [1, 2, clock(5), 3, 4, 5, watermark(9)], { allowedLateness: 1 })).toBe('- 2 - - - 5 5');
  });

  it('calls onFire only for the children that did not fire, at any depth', () => {
    const log = [];
    const child = (name, answer) => ({ initial: 0, onElement: () => answer, onFire: () => void log.push(name) });
    firings(
      lib.anyOf(
        child('a', 'FIRE'),
        child('b', 'PURGE'),
        lib.anyOf(child('c', 'CONTINUE'), lib.allOf(child('d', 'CONTINUE'))),
      ),
      [1],
    );
    expect(log).toEqual(['b', 'c', 'd']);
  });

  it('purges on a flush if a child does', () => {
    expect(firings(lib.anyOf(lib.neverTrigger(), lib.purgingTrigger(lib.neverTrigger())), [1, flush])).toBe('- 1!');
  });
});

describe('children', () => {
  it.each([
    ['anyOf', (a, b) => lib.anyOf(a, b)],
    ['allOf', (a, b) => lib.allOf(a, b)],
    ['a deep tree', (a, b) => lib.allOf(lib.anyOf(lib.purgingTrigger(a)), lib.anyOf(lib.allOf(b)))],
  ])('of %s have their own state and timers, and all get the closing timer and clear', (_name, join) => {
    const log = [];
    firings(join(spy(log, 'a', 3), spy(log, 'b', 5)), [1, 2, watermark(20)]);
    expect(log).toEqual([
      'a saw 2, timer 3',
      'b saw 2, timer 5',
      'a saw 2, timer 9',
      'b saw 2, timer 9',
      'a saw 2, clear',
      'b saw 2, clear',
    ]);
  });

  it("cannot delete each other's timers", () => {
    const timed = (...timers) => ({
      initial: 0,
      onElement: () => ({ timers }),
      onEventTime: (_s, time) => (time === 5 ? 'FIRE' : 'CONTINUE'),
    });
    const [set, unset] = [lib.registerEventTimeTimer(5), lib.deleteEventTimeTimer(5)];
    for (const other of [timed(set, unset), timed(unset)]) {
      expect(firings(lib.anyOf(timed(set), other), [1, watermark(5)])).toBe('- 1');
      expect(firings(lib.allOf(other, timed(set)), [1, watermark(5)])).toBe('- -');
    }
  });

  it('keep timers of one time on the two clocks apart', () => {
    const log = [];
    const both = {
      ...spy(log, 'a', 5),
      onElement: () => ({ timers: [lib.registerEventTimeTimer(5), lib.registerProcessingTimeTimer(5)] }),
      onProcessingTime: () => 'FIRE',
    };
    expect(
      firings(lib.anyOf(both, lib.delayTrigger(9), { ...spy(log, 'b', 7), onProcessingTime: () => 'PURGE' }), [
        1,
        watermark(5),
        clock(5),
        2,
        clock(9),
        clock(14),
      ]),
    ).toBe('- - 1 - 2 -');
    expect(log).toEqual(['a saw 0, timer 5']);
  });

  it('of your own may keep their context', () => {
    const contexts = [];
    firings(
      lib.anyOf(lib.countTrigger(9), {
        initial: 0,
        onElement: (_s, _n, context) => (contexts.push(context), 'CONTINUE'),
      }),
      [1, 2],
    );
    expect(contexts.map((context) => context.timestamp)).toEqual([1, 2]);
  });

  it('that are cancelled leave the window no timer', () => {
    const machine = eventMachine({
      window,
      trigger: lib.anyOf(lib.countTrigger(2), lib.delayTrigger(5), lib.delayTrigger(5)),
    });
    expect(fold(machine, [1, 2]).steps.map((step) => machine.nextTimer(step.state))).toEqual([5, undefined]);
  });
});

describe('allOf', () => {
  it('waits for every child, in any order, and then all start over', () => {
    const trigger = lib.allOf(
      lib.countTrigger(2),
      lib.elementTrigger((n) => n === 9),
    );
    expect(firings(trigger, [1, 2, 3, 4, 9, 9, 1, 1])).toBe('- - - - 5 - 7 -');
  });

  it('purges if one of the answers did, and forgets them on a flush or when the trigger around it fires', () => {
    const trigger = lib.allOf(
      lib.purgingTrigger(lib.elementTrigger((n) => n === 1)),
      lib.elementTrigger((n) => n === 2),
    );
    expect(firings(trigger, [1, 3, 2, 1, flush, 2])).toBe('- - 3! - 1! -');
    expect(
      firings(
        lib.anyOf(
          trigger,
          lib.elementTrigger((n) => n === 3),
        ),
        [1, 3, 2],
      ),
    ).toBe('- 2 -');
  });

  it('on sessions keeps what a count asked, but not what the old end did', () => {
    const trigger = lib.allOf(lib.purgingTrigger(lib.eventTimeTrigger()), lib.countTrigger(2));
    const options = { window: sessions, allowedLateness: 20 };
    expect(firings(trigger, [0, 0, 10, 5, watermark(14)], options)).toBe('- - - - 4!');
    expect(firings(trigger, [0, watermark(4), 3, watermark(7)], options)).toBe('- - - 2!');
    const either = lib.allOf(
      lib.anyOf(
        lib.eventTimeTrigger(),
        lib.elementTrigger((n) => n === 0),
      ),
      lib.countTrigger(2),
    );
    expect(firings(either, [0, 3], options)).toBe('- 2');
  });

  it('lets a global window be forgotten', () => {
    const machine = eventMachine({
      window: global,
      trigger: lib.purgingTrigger(lib.allOf(lib.countTrigger(2), lib.delayTrigger(5))),
    });
    expect(fold(machine, [1, 2, 3, clock(5)]).panes).toMatchObject([{ count: 3, isFinal: true }]);
  });
});

describe('earlyAndLate', () => {
  const late = { allowedLateness: 5 };

  it('by default fires at the end and for each late element', () => {
    expect(firings(lib.earlyAndLate(), [1, 2, watermark(9), 3, 4, watermark(14)], late)).toBe('- - 2 3 4 -');
    expect(firings(lib.earlyAndLate(), [1, watermark(9)])).toBe('- 1');
  });

  it('asks early before the end and late after it, and fires unfired late elements at closing', () => {
    const trigger = lib.earlyAndLate({ early: lib.countTrigger(2), late: lib.countTrigger(3) });
    expect(firings(trigger, [1, 2, 3, watermark(9), 4, 5, 6, 7, watermark(14)], late)).toBe('- 2 - 3 - - 6 - 7');
    expect(firings(trigger, [watermark(9), 4, flush, watermark(14)], late)).toBe('- - 1 -');
    expect(
      firings(
        lib.anyOf(
          trigger,
          lib.elementTrigger((n) => n === 5),
        ),
        [watermark(9), 4, 4, 5, 4, 5, 4, 4, 5, 4, 5, watermark(14)],
        late,
      ),
    ).toBe('- - - 3 - 5 - - 8 - 10 -');
  });

  it("stops early's timers at the end, and starts late's only after it", () => {
    const trigger = lib.earlyAndLate({
      early: lib.purgingTrigger(lib.continuousProcessingTimeTrigger(10)),
      late: lib.delayTrigger(3),
    });
    expect(
      firings(trigger, [element(1, 0), clock(10), 2, watermark(9), clock(30), 3, clock(33), watermark(14)], late),
    ).toBe('- 1! - 1 - - 2 -');
  });

  it('purges as the child in charge would', () => {
    const trigger = lib.earlyAndLate({ late: lib.purgingTrigger(lib.delayTrigger(3)) });
    expect(firings(trigger, [1, flush, watermark(9), 2, flush, 3, watermark(14)], late)).toBe('- 1 1 - 2! - 1!');
  });

  it('remembers an unfired late element across a timer that does not fire', () => {
    expect(
      firings(lib.earlyAndLate({ late: spy([], 'late', 11) }), [watermark(9), 1, watermark(11), watermark(14)], late),
    ).toBe('- - - 1');
  });

  it('merges the states of its children', () => {
    expect(firings(lib.earlyAndLate({ early: lib.countTrigger(3) }), [0, 10, 5], { window: sessions })).toBe('- - 3');
  });

  it('goes back to early when an ended session grows', () => {
    const trigger = lib.earlyAndLate({ early: lib.countTrigger(2), late: lib.delayTrigger(3) });
    expect(
      firings(trigger, [0, watermark(4), 0, 3, clock(9), 4, watermark(8)], { window: sessions, allowedLateness: 20 }),
    ).toBe('- 1 - - - 4 4');
  });

  it('gives the closing timer and clear to both children', () => {
    const log = [];
    firings(
      lib.earlyAndLate({ early: spy(log, 'early', 12), late: spy(log, 'late', 13) }),
      [1, watermark(9), 2, end],
      late,
    );
    expect(log).toEqual([
      'late saw 1, timer 13',
      'early saw 0, timer 14',
      'late saw 1, timer 14',
      'early saw 0, clear',
      'late saw 1, clear',
    ]);
  });

  it('works on processing time', () => {
    const trigger = lib.earlyAndLate({ early: lib.countTrigger(2) });
    expect(firings(trigger, [element('a', 0), 'b', 'c', clock(10)], {}, processingMachine)).toBe('- 2 - 3');
  });
});
