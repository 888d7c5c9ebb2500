import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runs } from '../testing/arbitraries.js';
import { decodeLink } from './link/decode.js';
import { encodeLink } from './link/encode.js';
import { MAX_TIME } from './model/time.js';
import { choose } from './pipe/catalogs.js';
import { defaultPreset, presets } from './presets/index.js';

const linked = (changes, step) => ({ preset: defaultPreset, setup: { ...defaultPreset.setup, ...changes }, step });

test.each(presets)('$id has a short link, and survives a long one', (preset) => {
  const short = { preset, setup: preset.setup, step: undefined };
  expect(encodeLink(short)).toBe(`#v=1&preset=${preset.id}&end`);
  expect(decodeLink(encodeLink(short))).toEqual(short);
  expect(decodeLink(encodeLink(linked(preset.setup, 3)))).toEqual(linked(preset.setup, 3));
});

test('any text and any event survive a URL', () => {
  const text = fc.oneof(fc.string(), fc.string({ unit: 'binary' }));
  const time = fc.integer({ min: 0, max: MAX_TIME });
  const value = fc.double({ noNaN: true, noDefaultInfinity: true }).map((number) => number + 0);
  const event = fc.record(
    { key: text, value, at: time, arrives: time, marked: fc.constant(true) },
    { requiredKeys: ['key', 'value', 'at', 'arrives'] },
  );
  fc.assert(
    fc.property(fc.array(event), text, (events, typed) => {
      const original = linked({ events, lateness: typed, window: choose('window', 'session', typed) });
      expect(decodeLink(new URL(encodeLink(original), 'http://localhost').hash)).toEqual(original);
    }),
    runs(100),
  );
});

test('a key cut in the middle of an emoji still has a link', () => {
  const link = encodeLink(linked({ events: [{ key: 'a\ud83d', value: 1, at: 0, arrives: 0 }] }));
  expect(decodeLink(link).setup.events[0].key).toBe('a\ufffd');
});

test('no link opens the default at its first step, without a message', () => {
  expect(decodeLink('')).toEqual(linked({}, 1));
});

test('a link of the first release, with every field that it had, means what it meant', () => {
  const link =
    '#v=1&preset=logout&domain=processing&window=sliding:10s:5s&watermark=bounded:1s:3s&trigger=count:2' +
    '&evictor=time:5s:after&result=sum&closing=flush&lateness=1%20s&until=20s&events=a:1:0:5,b:2:7:9:marked&end';
  const decoded = decodeLink(link);
  expect(decoded.step).toBeUndefined();
  expect(decoded.setup).toEqual({
    domain: 'processing',
    window: ['sliding', '10s', '5s'],
    watermark: ['bounded', '1s', '3s'],
    outage: ['none'],
    trigger: ['count', '2'],
    evictor: ['time', '5s', 'after'],
    result: ['sum'],
    empty: ['none'],
    order: ['arrival'],
    closing: ['flush'],
    lateness: '1 s',
    until: '20s',
    events: [
      { key: 'a', value: 1, at: 0, arrives: 5 },
      { key: 'b', value: 2, at: 7, arrives: 9, marked: true },
    ],
  });
  expect(encodeLink(decoded)).toBe(link);
});

test('a link cut anywhere says so', () => {
  const link = encodeLink(linked({ lateness: '1 s', events: [{ key: 'é', value: 1, at: 20, arrives: 30 }] }, 12));
  for (let length = 2; length < link.length; length++) {
    expect(decodeLink(link.slice(0, length)).notice).toContain('cut short');
  }
});

test.each([
  ['#hello', '“hello” is not a playground link'],
  ['#v=2&end', 'version 2'],
  ['#v=1&preset=nope&end', 'no preset “nope”'],
  ['#v=1&colour=red&end', 'unknown field, “colour”'],
  ['#v=1&__proto__=x&end', 'unknown field, “__proto__”'],
  ['#v=1&window&end', '“window” has no value'],
  ['#v=1&step=1&step=2&end', '“step” twice'],
  ['#v=1&step=-1&end', 'the step is “-1”'],
  ['#v=1&domain=7&end', 'the domain is “7”'],
  ['#v=1&window=constructor&end', 'the window “constructor” is none of tumbling'],
  ['#v=1&window=session:1s:2s&end', 'too many arguments'],
  ['#v=1&evictor=count:2:never&end', '“never” in place of before or after or both'],
  ['#v=1&lateness=%E0%A4&end', 'broken % escape'],
  ['#v=1&events=a:1&end', 'event 1 is “a:1”'],
  ['#v=1&events=a:1:2:3,a:one:2:3&end', 'the value of event 2 is “one”'],
  ['#v=1&events=a:1:1e300:3&end', 'the time of event 1 is “1e300”'],
  ['#v=1&events=a:1:2:-3&end', 'the arrival of event 1 is “-3”'],
])('%s says: %s', (link, cause) => {
  const { notice, setup } = decodeLink(link);
  expect(notice).toContain(cause);
  expect(setup).toBe(defaultPreset.setup);
});

test('a huge link is refused, in a short message', () => {
  expect(decodeLink(`#v=1&events=${'a:1:2:3,'.repeat(99_999)}a:1:2:3&end`).notice).toContain('100000 events');
  expect(decodeLink(`#v=1&events=${'k'.repeat(1e6)}:1:2:3&end`).notice).toContain('longer than 40 characters');
  expect(decodeLink(`#${'x'.repeat(1e6)}`).notice.length).toBeLessThan(200);
});
