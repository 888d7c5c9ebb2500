import { type Box, contains } from './scale.js';

export interface Spot {
  readonly left: number;
  readonly top: number;
}

/** Hands out room for labels, so that none covers an event or another label. */
export interface LabelSpace {
  readonly reserve: (box: Box) => void;
  /** Takes the first of `spots` that is free, if any is. */
  readonly claim: (width: number, height: number, spots: readonly Spot[]) => Box | undefined;
}

const overlap = (a: Box, b: Box): boolean =>
  a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;

export function labelSpace(bounds: Box): LabelSpace {
  const taken: Box[] = [];
  const isFree = (box: Box): boolean =>
    contains(bounds, box.left, box.top) &&
    contains(bounds, box.right, box.bottom) &&
    !taken.some((other) => overlap(box, other));
  return {
    reserve: (box) => void taken.push(box),
    claim(width, height, spots) {
      const box = spots.map(({ left, top }) => ({ left, top, right: left + width, bottom: top + height })).find(isFree);
      if (box) taken.push(box);
      return box;
    },
  };
}

/** Close enough for the plane's small type, and it spares a layout for each label. */
export const textWidth = (text: string): number => text.length * 6.6;

export const shorten = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;
