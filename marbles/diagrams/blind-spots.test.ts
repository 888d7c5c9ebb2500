import { describe, expect, it } from 'vitest';
import { map, pipe } from 'rxjs';
import { tumbling, windowByEventTime } from '../../operators/index.js';
import { expectPanes } from '../index.js';

const windows = (options) => windowByEventTime({ window: tumbling(10), timestamp: (e) => e.time, ...options });

const lateC = {
  input: '-a-b-c-|',
  times: ' 1 12 2',
  expected: '---x---(y|)',
  where: { x: '[0, 10) = a', y: '[10, 20) = b', l: 'late c' },
};

describe.each([
  ['no probe', (source) => source.pipe(windows())],
  ['operators made before the test', pipe(windows())],
  ['no probe, and an onDropped of its own', (source) => source.pipe(windows({ onDropped: () => undefined }))],
  ["the probe's onDropped overridden", (source, probe) => source.pipe(windows({ ...probe, onDropped: undefined }))],
  [
    "a call of the probe's onDropped",
    (source, probe) => source.pipe(windows({ onDropped: (d) => probe.onDropped(d) })),
  ],
])('a pipe with %s', (_name, pipe) => {
  it.each([undefined, '', '--------'])('fails the check for no drops, written as %o', (dropped) => {
    expect(() => expectPanes({ ...lateC, dropped, pipe })).toThrow('received at 5: drop late c');
  });

  it('passes with the drop that it makes, seen once', () => {
    expect(() => expectPanes({ ...lateC, dropped: '-----l', pipe })).not.toThrow();
  });

  it('passes when it drops nothing', () => {
    expect(() => expectPanes({ ...lateC, input: '-a-b---|', times: '1 12', pipe })).not.toThrow();
  });

  it('fails when an unsubscribe leaves a window unfired', () => {
    expect(() => expectPanes({ input: '-a', unsubscribe: '---!', expected: '', pipe })).toThrow('[0, 10) unfired = 1');
  });
});

it("still calls the pipe's own onDropped", () => {
  const reasons = [];
  const onDropped = ({ reason }) => reasons.push(reason);
  expectPanes({ ...lateC, dropped: '-----l', pipe: (source) => source.pipe(windows({ onDropped })) });
  expect(reasons).toEqual(['late']);
});

it('sees the drops of a window operator that lacks the probe, after one that has it', () => {
  const pipe = (source, probe) =>
    source.pipe(
      windows({ ...probe, window: tumbling(1), timestamp: () => 0, allowedLateness: 100 }),
      map(() => ({ time: NaN })),
      windows({ onInvalid: 'drop' }),
    );
  expect(() => expectPanes({ input: '-a|', expected: '--|', pipe })).toThrow('drop invalid');
});

it('leaves nothing global behind, even when the pipe throws', () => {
  const symbols = Object.getOwnPropertySymbols(globalThis);
  expect(() => expectPanes({ input: '|', expected: '|', pipe: () => undefined })).toThrow('the result of pipe');
  expect(Object.getOwnPropertySymbols(globalThis)).toEqual(symbols);
  expect(globalThis[Symbol.for('rxjs-event-time.scopes')]).toHaveProperty('witness', undefined);
});

describe.each([
  ['RegExp', (n) => new RegExp(`a{${n}}`)],
  ['URL', (n) => new URL(`https://example.com/${n}`)],
  ['URLSearchParams', (n) => new URLSearchParams({ n })],
  ['ArrayBuffer', (n) => Uint8Array.of(n).buffer],
  ['DataView', (n) => new DataView(Uint8Array.of(n).buffer)],
])('a %s, whose contents are in no field,', (_name, make) => {
  const expecting = (value) => () =>
    expectPanes({ input: 'a|', expected: 'x|', where: { x: { value } }, pipe: map(() => ({ value: make(1) })) });

  it('matches only an equal one', () => {
    expect(expecting(make(1))).not.toThrow();
    expect(expecting(make(2))).toThrow('first difference');
  });
});
