/** A span of time in milliseconds. The global window runs from `-Infinity` to `Infinity`. */
export interface TimeWindow {
  /** Inclusive. */
  readonly start: number;
  /** Exclusive. */
  readonly end: number;
}

/** By end, then by start. Equal infinities subtract to NaN, which `||` passes over. */
export const compareWindows = (a: TimeWindow, b: TimeWindow): number => a.end - b.end || a.start - b.start || 0;

export const byWindow = (a: { readonly window: TimeWindow }, b: { readonly window: TimeWindow }): number =>
  compareWindows(a.window, b.window);

export const isGlobal = (window: TimeWindow): boolean => window.end === Infinity;

export const isWindow = (value: Partial<TimeWindow> | undefined): boolean =>
  typeof value?.start === 'number' && typeof value.end === 'number' && value.start < value.end;

/** The remainder that is never negative, so that times before 1970 line up too. */
export const modulo = (value: number, step: number): number => ((value % step) + step) % step;

/** The last time at or before `time` that is `offset` past a multiple of `step`. */
export const alignDown = (time: number, step: number, offset: number): number => time - modulo(time - offset, step);

export const copyWindow = ({ start, end }: TimeWindow): TimeWindow => ({ start, end });
