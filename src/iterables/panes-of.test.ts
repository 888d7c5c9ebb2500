import { PassThrough, Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { of } from 'rxjs';
import { afterEach, describe, expect, it, vi } from 'vitest';
import * as lib from '../index.js';

afterEach(() => vi.restoreAllMocks());

const machineOf = (options = {}) =>
  lib.createWindowMachine({ timeDomain: 'event', window: lib.tumbling(10), timestamp: Number, ...options });

async function valuesOf(panes) {
  const values = [];
  for await (const { value } of panes) values.push(value);
  return values;
}

function reporting(source, options = {}) {
  const drops = [];
  const onDropped = (drop) => drops.push(drop.reason === 'unfired' ? drop.count : `${drop.reason} ${drop.element}`);
  return { drops, panes: lib.panesOf(machineOf(options), source, { onDropped }) };
}

const TIMES = [1, 2, 11, 25, 26];

/** Each kind of source, with a log of what was taken from it, and of its closing. */
const sources = {
  'an iterable': (log) => ({ [Symbol.iterator]: () => iteratorOver(log, (result) => result) }),
  'an async iterable': (log) => ({ [Symbol.asyncIterator]: () => iteratorOver(log, async (result) => result) }),
  'a web stream': webStream,
  'a web stream that cannot be iterated': (log) => Object.assign(webStream(log), { [Symbol.asyncIterator]: undefined }),
};

function iteratorOver(log, wrap) {
  const times = TIMES.values();
  return {
    next() {
      const result = times.next();
      if (!result.done) log.push(result.value);
      return wrap(result);
    },
    return: () => wrap({ done: true, value: log.push('closed') }),
  };
}

function webStream(log) {
  const iterator = iteratorOver(log, (result) => result);
  function pull(controller) {
    const { done, value } = iterator.next();
    if (done) controller.close();
    else controller.enqueue(value);
  }
  return new ReadableStream({ pull, cancel: iterator.return }, { highWaterMark: 0 });
}

describe.each(Object.entries(sources))('over %s', (_kind, sourceOf) => {
  it('the end of the source closes every window', async () => {
    const log = [];
    const { panes, drops } = reporting(sourceOf(log));
    expect([await valuesOf(panes), log, drops]).toEqual([[[1, 2], [11], [25, 26]], TIMES, []]);
  });

  it('no element is taken before it is needed', async () => {
    const log = [];
    const { panes } = reporting(sourceOf(log));
    await new Promise(setImmediate);
    expect(log).toEqual([]);
    await panes.next();
    await new Promise(setImmediate);
    expect(log).toEqual([1, 2, 11]);
  });

  it('a reader that leaves closes the source, and untaken panes and open windows are reported', async () => {
    const log = [];
    const { panes, drops } = reporting(sourceOf(log), { key: Number });
    for await (const pane of panes) if (pane.key === 1) break;
    expect([log, drops]).toEqual([
      [1, 2, 11, 'closed'],
      [1, 1],
    ]);
  });

  it('so does one that leaves before it reads', async () => {
    const log = [];
    await reporting(sourceOf(log)).panes.return();
    expect(log).toEqual(['closed']);
  });

  it('a callback that throws closes the source, and what was held is reported', async () => {
    const log = [];
    const { panes, drops } = reporting(sourceOf(log), { key: (time) => (time === 11 ? JSON.parse('{') : 0) });
    await expect(valuesOf(panes)).rejects.toThrow(SyntaxError);
    expect([log.at(-1), drops]).toEqual(['closed', [2, 'unassigned 11']]);
  });
});

it("the source's error is passed on, after a report of what was held", async () => {
  const { panes, drops } = reporting(
    (async function* () {
      yield* [1, 11, 12];
      throw new Error('broken');
    })(),
  );
  expect((await panes.next()).value.value).toEqual([1]);
  await expect(panes.next()).rejects.toThrow('broken');
  expect([drops, await panes.next()]).toEqual([[2], { done: true, value: undefined }]);
});

it('panes made before an error come before it', async () => {
  const aggregate = { initial: 0, add: (_, time) => time, result: (time) => (time === 2 ? JSON.parse('{') : time) };
  const { panes } = reporting([1, 2, 11], { key: Number, aggregate });
  expect((await panes.next()).value.value).toBe(1);
  await expect(panes.next()).rejects.toThrow(SyntaxError);
});

it('a report that throws at the end costs the others nothing', async () => {
  const logged = vi.spyOn(console, 'error').mockImplementation(() => undefined);
  const panes = lib.panesOf(machineOf({ key: Number }), TIMES, { onDropped: () => JSON.parse('{') });
  await panes.next();
  await panes.return();
  expect(logged).toHaveBeenCalledTimes(2);
});

it.each([
  ['a Node stream', () => new PassThrough({ objectMode: true }), (stream) => stream.destroyed],
  ['a web stream', () => new ReadableStream(), (stream) => !stream.locked],
])('a reader can leave while it waits on %s that is silent', async (_kind, open, isReleased) => {
  const stream = open();
  const { panes } = reporting(stream);
  const waiting = panes.next();
  await panes.return();
  expect([(await waiting).done, isReleased(stream)]).toEqual([true, true]);
});

it('a reader can leave while a generator is silent: all is reported, and so is an element that comes after', async () => {
  let speak;
  const log = [];
  async function* source() {
    try {
      yield* [1, 2];
      yield await new Promise((resolve) => (speak = resolve));
    } finally {
      log.push('closed');
    }
  }
  const { panes, drops } = reporting(source());
  const waiting = panes.next();
  await new Promise(setImmediate);
  await panes.return();
  expect(await waiting).toEqual({ done: true, value: undefined });
  expect(drops).toEqual([2]);
  speak(3);
  await new Promise(setImmediate);
  expect({ drops, log }).toEqual({ drops: [2, 'unassigned 3'], log: ['closed'] });
});

it('elements that are Promises are awaited in turn, and one that rejects is an error', async () => {
  const late = new Promise((resolve) => setImmediate(resolve, 1));
  expect(await valuesOf(lib.panesOf(machineOf(), [late, 2, Promise.resolve(11)]))).toEqual([[1, 2], [11]]);
  const { panes, drops } = reporting([1, { then: (_resolve, reject) => reject(new Error('broken')) }]);
  await expect(valuesOf(panes)).rejects.toThrow('broken');
  expect(drops).toEqual([1]);
});

describe('a step that makes 3,600 panes for each key', () => {
  function hourly(failsAt = Infinity) {
    const counts = { made: 0 };
    const result = (n) => (++counts.made === failsAt ? JSON.parse('{') : n);
    const aggregate = { initial: 0, add: (n) => n + 1, merge: (a, b) => a + b, result };
    return { counts, ...reporting([1, 2, 3], { window: lib.sliding('1h', '1s'), key: Number, aggregate }) };
  }

  it('goes on only as they are taken, and a reader that leaves hears of all the rest', async () => {
    const { panes, counts, drops } = hourly();
    for (let taken = 0; taken < 1500; taken++) await panes.next();
    await panes.return();
    expect(counts.made).toBeLessThan(2600);
    expect(drops).toEqual(Array(10_800 - 1500).fill(1));
  });

  it('gives those made before an error first', async () => {
    const { panes } = hourly(2500);
    for (let taken = 1; taken < 2500; taken++) await panes.next();
    await expect(panes.next()).rejects.toThrow(SyntaxError);
  });
});

it('works as a stage of stream.pipeline, which stops the source when the sink fails', async () => {
  const stage = (times) => lib.panesOf(machineOf(), times);
  expect(await pipeline(Readable.from(TIMES), stage, valuesOf)).toEqual([[1, 2], [11], [25, 26]]);

  let time = 0;
  const endless = new Readable({ objectMode: true, read: () => endless.push(time++) });
  const sink = new PassThrough({ objectMode: true, transform: (_pane, _, done) => done(new Error('broken')) });
  await expect(pipeline(endless, stage, sink)).rejects.toThrow('broken');
  expect(endless.destroyed).toBe(true);
});

it('feeds a web stream', async () => {
  expect(await valuesOf(ReadableStream.from(lib.panesOf(machineOf(), TIMES)))).toEqual([[1, 2], [11], [25, 26]]);
});

it('without onDropped, the first drop gives a warning', async () => {
  const warned = vi.spyOn(console, 'warn').mockImplementation(() => undefined);
  await valuesOf(lib.panesOf(machineOf(), [20, 1, 2]));
  expect(warned.mock.calls).toEqual([
    [expect.stringContaining("panesOf dropped input as 'late'"), expect.objectContaining({ element: 1 })],
  ]);
});

it.each([
  ['destructures it', ({ processingTime }) => processingTime],
  ['reads it', (context) => context.processingTime],
])('a trigger that %s sees a processingTime of 0', async (_how, read) => {
  const seen = [];
  const onElement = (...given) => (seen.push(read(given.at(-1))), 'FIRE');
  await valuesOf(lib.panesOf(machineOf({ trigger: { initial: 0, onElement } }), [1, 2]));
  expect(seen).toEqual([0, 0]);
});

describe('refuses', () => {
  it.each([
    ["timeDomain: 'processing'", { timeDomain: 'processing', timestamp: undefined }],
    ['idleAfter', { watermark: lib.boundedOutOfOrderness(0, { idleAfter: 1 }) }],
    ['maxAhead', { watermark: lib.boundedOutOfOrderness(0, { maxAhead: 1 }) }],
    ['countOrTimeoutTrigger', { trigger: lib.countOrTimeoutTrigger(2, 5) }],
    ['delayTrigger', { trigger: lib.earlyAndLate({ early: lib.delayTrigger(5) }) }],
  ])('%s, by name', (name, options) => {
    expect(() => lib.panesOf(machineOf(options), [])).toThrow(`panesOf: ${name} needs processing time`);
  });

  it('a custom trigger, once it sets a processing-time timer', async () => {
    const onElement = () => ({ timers: [lib.registerProcessingTimeTimer(5)] });
    const trigger = lib.defineTrigger({
      initial: 0,
      onElement,
      onEventTime: () => 'FIRE',
      onProcessingTime: () => 'FIRE',
    });
    const { panes, drops } = reporting([1], { trigger });
    await expect(valuesOf(panes)).rejects.toThrow('needs processing time');
    expect(drops).toEqual([1]);
  });

  it.each([
    [[{}, []], 'machine is {}'],
    [[machineOf(), 'text'], 'source is "text"; pass an iterable'],
    [[machineOf(), undefined], 'source is undefined'],
    [[machineOf(), of(1)], 'use windowByEventTime'],
    [[machineOf(), [], { onDropped: 1 }], 'onDropped is 1'],
    [[machineOf(), [], { onDrop: String }], 'onDrop is the function String'],
  ])('bad arguments: %#', (args, message) => {
    expect(() => lib.panesOf(...args)).toThrow(message);
  });
});
