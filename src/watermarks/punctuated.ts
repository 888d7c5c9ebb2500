import { rejectElement } from '../input/invalid-element.js';
import { readWatermark, type Timestamp } from '../input/timestamp.js';
import { checkFunction } from '../options/checks.js';
import { asStrategy, type WatermarkStrategy } from './strategy.js';

/** For streams that announce their progress: the watermark moves to whatever time an element gives, if any. */
export function punctuated<T>(watermarkOf: (element: T) => Timestamp | null | undefined): WatermarkStrategy<T> {
  checkFunction('punctuated', 'watermarkOf', watermarkOf);
  return asStrategy({
    parts: [],
    read(element, caller) {
      const given = watermarkOf(element as T) ?? -Infinity;
      const time = readWatermark(given);
      return typeof time === 'number' ? time : rejectElement(caller, 'watermark', given, time);
    },
    observe: (_run, _timestamp, time) => time as number,
  });
}
