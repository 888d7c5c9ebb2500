/** A rectangle in pixels. */
export interface Box {
  readonly left: number;
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
}

/** Arrival time runs to the right and event time upwards. Times off the plane land on its edge. */
export interface Scale extends Box {
  readonly span: number;
  readonly x: (arrival: number) => number;
  readonly y: (eventTime: number) => number;
  readonly timesAt: (x: number, y: number) => { arrives: number; at: number };
}

const MARGIN = { left: 58, top: 16, right: 16, bottom: 44 };

export function scaleOf(span: number, width: number, height: number): Scale {
  const { left, top } = MARGIN;
  const right = width - MARGIN.right;
  const bottom = height - MARGIN.bottom;
  const share = (time: number): number => Math.min(Math.max(time / span, 0), 1);
  return {
    span,
    left,
    top,
    right,
    bottom,
    x: (arrival) => left + share(arrival) * (right - left),
    y: (eventTime) => bottom - share(eventTime) * (bottom - top),
    timesAt: (x, y) => ({ arrives: ((x - left) / (right - left)) * span, at: ((bottom - y) / (bottom - top)) * span }),
  };
}

export const rectOf = ({ left, top, right, bottom }: Box): Record<'x' | 'y' | 'width' | 'height', number> => ({
  x: left,
  y: top,
  width: Math.max(right - left, 0),
  height: Math.max(bottom - top, 0),
});

export const contains = (box: Box, x: number, y: number): boolean =>
  x >= box.left && x <= box.right && y >= box.top && y <= box.bottom;
