import * as lib from 'rxjs-event-time';
import { jobReplays } from './job-replays.js';
import type { JobTrace, MatchSpec } from './job-trace.js';
import type { TraceElement } from './trace.js';

type Test = (element: TraceElement) => boolean;

interface Pattern extends Pick<MatchSpec, 'within' | 'again'> {
  readonly timestamp: (element: TraceElement) => number;
  readonly key: (element: TraceElement) => string;
  readonly steps: readonly Test[];
  readonly unless: Test | undefined;
  readonly outcomes: readonly ('matched' | 'timedOut' | 'unfinished')[];
}

function valueIn(values: readonly number[]): Test {
  const isListed = Array.from({ length: 100 }, (_, value) => values.includes(value));
  return ({ value }) => isListed[value] === true;
}

/** The options that ask for what Flink reports. */
export const patternOf = ({ steps, within, again, unless }: MatchSpec): Pattern => ({
  timestamp: ({ at }) => at,
  key: ({ key }) => key,
  steps: steps.map(valueIn),
  within,
  again,
  unless: unless && valueIn(unless),
  outcomes: ['matched', 'timedOut', 'unfinished'],
});

export type PatternTrace = JobTrace & { readonly match: MatchSpec };

export const isPattern = (trace: JobTrace): trace is PatternTrace => trace.match !== undefined;

export const patternReplays = jobReplays(({ match }: PatternTrace) => ({
  machine: lib.createMatchMachine({ ...patternOf(match), watermark: lib.manualWatermarks() }),
  inputOf: (element) => element,
  pipe: (source, options) => source.pipe(lib.matchByEventTime({ ...patternOf(match), ...options })),
  resultOf: ({ outcome, elements }) => ({
    outcome: outcome === 'unfinished' ? 'timedOut' : outcome,
    ids: elements.map(({ id }) => id),
  }),
  idOf: ({ id }) => id,
}));
