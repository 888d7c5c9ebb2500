import { Subject, take } from 'rxjs';
import { describe, expect, it } from 'vitest';
import { summary } from '../../testing/batcher.js';
import { record } from '../../testing/subscription.js';
import * as lib from '../index.js';

describe.each([
  ['alone', []],
  ['with snapshots', [lib.withSnapshots({ on: new Subject(), save: String })]],
])('an element that onDropped feeds back at the end is reported once, %s', (_how, refinements) => {
  it.each([
    ['an unsubscribe', [], ({ subscription }) => subscription.unsubscribe()],
    ['an error of a signal', [], ({ flushOn }) => flushOn.error('broken')],
    ['an invalid element', [], ({ source }) => source.next(NaN)],
    ['take(1)', [take(1)], ({ source }) => source.next(11)],
  ])('at %s', (_when, after, stop) => {
    const [source, flushOn, drops] = [new Subject(), new Subject(), []];
    function onDropped(drop) {
      drops.push(summary(drop));
      source.next(12);
    }
    const windows = lib.windowByEventTime({ window: lib.tumbling(10), timestamp: Number, flushOn, onDropped });
    const { subscription } = record(source.pipe(windows, ...refinements, ...after));
    source.next(1);
    stop({ source, flushOn, subscription });
    expect([drops, source.observed, flushOn.observed]).toEqual([[1, 'unassigned 12'], false, false]);
  });
});
