import type { Line } from '../report/timeline.js';

/** Something that came out of the pipe under test. */
export interface Observation {
  readonly time: number;
  readonly kind: 'next' | 'complete' | 'error' | 'drop';
  readonly value: unknown;
  readonly text: string;
  /** Its place in the timeline. */
  readonly line: Line;
}

export const COMPLETION = 'completion';
