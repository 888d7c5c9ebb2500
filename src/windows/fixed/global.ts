import { builtInAssigner, type WindowAssigner } from '../../engine/assigner.js';

/** One endless window for each key. It never fires unless you give it a trigger. */
export function globalWindow<T = unknown>(): WindowAssigner<T> {
  return builtInAssigner('globalWindow()', { tiles: true, isGlobal: true }, () => [
    { start: -Infinity, end: Infinity },
  ]);
}
