import { of } from 'rxjs';
import { expect, it, vi } from 'vitest';
import { clock, element, end, eventMachine, flush, fold, watermark } from '../testing/machine.js';
import * as lib from './index.js';

function logOf(options, events) {
  const lines = [];
  fold(eventMachine({ ...options, inspect: lib.logDecisions((line) => lines.push(line)) }), events);
  return lines;
}

it('tells each decision about a session', () => {
  const options = {
    window: lib.session(5),
    trigger: lib.delayTrigger(20),
    evictor: lib.countEvictor(2),
    key: () => 'k',
  };
  expect(logOf(options, [element(0, 100), 8, 4, flush, 4, clock(120), end])).toEqual([
    '"k" [0, 5) set its event-time timer at 4',
    '"k" [0, 5) took 0 at 0',
    '"k" [0, 5) set its processing-time timer at 120',
    '"k" [0, 5) delayTrigger answered CONTINUE to element',
    'waiting with 1 open; the watermark is -Infinity and must reach 4; the next timer is at 120',
    '"k" [8, 13) set its event-time timer at 12',
    '"k" [8, 13) took 8 at 8',
    '"k" [8, 13) set its processing-time timer at 120',
    '"k" [8, 13) delayTrigger answered CONTINUE to element',
    'waiting with 2 open; the watermark is -Infinity and must reach 4; the next timer is at 120',
    '"k" [0, 13) merged from [0, 5) and [8, 13)',
    '"k" [0, 13) set its processing-time timer at 120',
    '"k" [0, 13) took 4 at 4',
    '"k" [0, 13) delayTrigger answered CONTINUE to element',
    'waiting with 1 open; the watermark is -Infinity and must reach 12; the next timer is at 120',
    '"k" [0, 13) deleted its processing-time timer at 120',
    '"k" [0, 13) delayTrigger answered CONTINUE to flush',
    '"k" [0, 13) evicted [0]',
    'waiting with 1 open; the watermark is -Infinity and must reach 12',
    '"k" [0, 13) took 4 at 4',
    '"k" [0, 13) set its processing-time timer at 120',
    '"k" [0, 13) delayTrigger answered CONTINUE to element',
    'waiting with 1 open; the watermark is -Infinity and must reach 12; the next timer is at 120',
    '"k" [0, 13) delayTrigger answered FIRE to processingTime',
    '"k" [0, 13) evicted [8]',
    'waiting with 1 open; the watermark is -Infinity and must reach 12',
    'watermark moved to Infinity',
    '"k" [0, 13) delayTrigger answered CONTINUE to eventTime',
    '"k" [0, 13) closed',
    'waiting with 0 open',
  ]);
});

it('says what the watermark must reach, and points out timestamps that look like seconds', () => {
  const options = { window: lib.tumbling('1m'), watermark: lib.boundedOutOfOrderness(0), allowedLateness: 1 };
  expect(logOf(options, [1_700_000_000, 1_700_000_000_000, watermark(9e15)])).toEqual([
    '[1970-01-20T16:13:00.000Z, 1970-01-20T16:14:00.000Z) set its event-time timer at 1970-01-20T16:14:00.000Z',
    '[1970-01-20T16:13:00.000Z, 1970-01-20T16:14:00.000Z) took 1700000000 at 1970-01-20T16:13:20.000Z; if 1700000000 is in seconds, multiply it by 1000',
    '[1970-01-20T16:13:00.000Z, 1970-01-20T16:14:00.000Z) eventTimeTrigger answered CONTINUE to element',
    'watermark moved to 1970-01-20T16:13:19.999Z',
    'waiting with 1 open; the watermark is 1970-01-20T16:13:19.999Z and must reach 1970-01-20T16:13:59.999Z, 40000 ms further',
    '[2023-11-14T22:13:00.000Z, 2023-11-14T22:14:00.000Z) set its event-time timer at 2023-11-14T22:14:00.000Z',
    '[2023-11-14T22:13:00.000Z, 2023-11-14T22:14:00.000Z) took 1700000000000 at 2023-11-14T22:13:20.000Z',
    '[2023-11-14T22:13:00.000Z, 2023-11-14T22:14:00.000Z) eventTimeTrigger answered CONTINUE to element',
    'watermark moved to 2023-11-14T22:13:19.999Z',
    '[1970-01-20T16:13:00.000Z, 1970-01-20T16:14:00.000Z) eventTimeTrigger answered FIRE to eventTime',
    '[1970-01-20T16:13:00.000Z, 1970-01-20T16:14:00.000Z) closed',
    'waiting with 1 open; the watermark is 2023-11-14T22:13:19.999Z and must reach 2023-11-14T22:13:59.999Z, 40000 ms further',
    'watermark moved to 9000000000000000',
    '[2023-11-14T22:13:00.000Z, 2023-11-14T22:14:00.000Z) eventTimeTrigger answered FIRE to eventTime',
    '[2023-11-14T22:13:00.000Z, 2023-11-14T22:14:00.000Z) closed',
    'waiting with 0 open',
  ]);
  const hints = [1e9 - 1, 1e9, 1e10 - 1, 1e10].map((time) => logOf(options, [time]).join().includes('seconds'));
  expect(hints).toEqual([false, true, true, false]);
});

it('tells of a window that closes unfired, and not of an eviction that removes nothing', () => {
  expect(logOf({ window: lib.globalWindow(), evictor: lib.countEvictor(5) }, [1, flush, 2, end])).toEqual([
    '[-Infinity, Infinity) set its event-time timer at Infinity',
    '[-Infinity, Infinity) took 1 at 1',
    '[-Infinity, Infinity) neverTrigger answered CONTINUE to element',
    'waiting with 1 open',
    'waiting with 1 open',
    '[-Infinity, Infinity) took 2 at 2',
    '[-Infinity, Infinity) neverTrigger answered CONTINUE to element',
    'waiting with 1 open',
    'watermark moved to Infinity',
    '[-Infinity, Infinity) neverTrigger answered CONTINUE to eventTime',
    '[-Infinity, Infinity) closed with 1 unfired',
    'waiting with 0 open',
  ]);
});

it('gives the true deadline of a session that grew', () => {
  expect(logOf({ window: lib.session(5) }, [0, 3]).at(-1)).toContain('must reach 7');
});

it('writes to the console by default', () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
  of(1)
    .pipe(lib.windowByEventTime({ window: lib.tumbling(5), timestamp: Number, inspect: lib.logDecisions() }))
    .subscribe();
  expect(log.mock.calls).toContainEqual(['[0, 5) took 1 at 1']);
  log.mockRestore();
});
