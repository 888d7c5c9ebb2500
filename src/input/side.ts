import { isObject } from '../options/show.js';
import { reject } from './invalid-element.js';

export type SideName = 'left' | 'right';

/** An element of a join, under the name of its side. */
export type JoinElement<L, R> = { readonly left: L } | { readonly right: R };

type Sided = Readonly<Partial<Record<SideName, unknown>>>;

/** A decoder may fill the other side's field with `null`. */
const isGiven = (value: unknown): boolean => value !== undefined && value !== null;

export function checkSided(caller: string, element: unknown): void {
  if (!isObject(element) || isGiven((element as Sided).left) === isGiven((element as Sided).right))
    reject(caller, 'an element', element, 'give either { left } or { right }, with a value');
}

export const sideOf = (element: unknown): SideName => (isGiven((element as Sided).left) ? 'left' : 'right');

export const valueOf = (element: unknown): unknown => (element as Sided).left ?? (element as Sided).right;

export const otherSide = (side: SideName): SideName => (side === 'left' ? 'right' : 'left');
