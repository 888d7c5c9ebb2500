import { declaring } from '../../../options/traits.js';
import type { WindowAssigner } from '../assigner.js';

/** One endless window for each key. It never fires unless you give it a trigger. */
export const globalWindow = <T = unknown>(): WindowAssigner<T> =>
  declaring(
    { tiles: true, isGlobal: true },
    { name: 'globalWindow()', assign: () => [{ start: -Infinity, end: Infinity }] },
  );
