import type { TraceElement } from './trace.js';

// The JSON that Flink's recorder of patterns and joins reads and writes; README.md explains it.

export interface MatchSpec {
  readonly steps: readonly (readonly number[])[];
  readonly within: number;
  readonly again?: 'overlap' | 'race';
  readonly unless?: readonly number[];
}

export interface JoinSpec {
  readonly before: number;
  readonly after: number;
}

/** Has one of the two. */
export interface JobSpec {
  readonly match?: MatchSpec;
  readonly join?: JoinSpec;
}

export interface JobOutcome {
  readonly results: readonly { readonly outcome: string; readonly ids: readonly number[] }[];
  readonly late: readonly number[];
}

export interface JobTrace extends JobSpec, JobOutcome {
  readonly name: string;
  readonly steps: readonly ({ readonly element: TraceElement } | { readonly watermark: number })[];
}

/** Compares in any order, since Flink promises none. */
export function jobDifference(trace: JobTrace, actual: JobOutcome): string | undefined {
  const print = ({ results, late }: JobOutcome): string =>
    [...results.map(({ outcome, ids }) => `${outcome} ${ids.join(' ')}`), ...late.map((id) => `late ${id}`)]
      .sort()
      .join(', ');
  if (print(trace) === print(actual)) return undefined;
  return `${trace.name}: Flink gave ${print(trace)}; we gave ${print(actual)}`;
}
