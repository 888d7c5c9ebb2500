import { EMPTY, mergeMap, type MonoTypeOperatorFunction, of } from 'rxjs';
import { isObject } from '../src/options/show.js';
import type { Batch } from './options.js';
import type { Reports } from './reports.js';

export const bodyOf = (batches: readonly Batch<unknown>[]): string =>
  JSON.stringify(batches.map(({ id, value }) => ({ id, events: value })));

export const bytesOf = (text: string): number => new TextEncoder().encode(text).length;

const PLAIN: unknown[] = [Object.prototype, Array.prototype, Date.prototype, null];

const isPlain = (value: unknown): boolean =>
  isObject(value) ? PLAIN.includes(Object.getPrototypeOf(value)) : !['function', 'symbol'].includes(typeof value);

/** The event itself, or what JSON makes of it if it holds a class instance or a function, which no snapshot can. */
function storable<T>(event: T): T {
  const found = { isPlain: true };
  const text = JSON.stringify([event], function (this: Record<string, unknown>, key, value: unknown) {
    found.isPlain &&= isPlain(this[key]);
    return value;
  });
  return found.isPlain ? event : (JSON.parse(text) as [T])[0];
}

/** Keeps one odd event from stopping the saves, or from taking its whole batch with it. */
export const postableEvents = <T>(reports: Reports<T>): MonoTypeOperatorFunction<T> =>
  mergeMap((event) => {
    try {
      return of(storable(event));
    } catch (error) {
      reports.dropped({ reason: 'invalid', events: [event], error });
      return EMPTY;
    }
  });
