/** What is to happen to a window, as bits, so that summing those of a step costs nothing. */
export type Actions = number;

export const FIRE = 1;
export const PURGE = 2;
export const CLOSE = 4;
