import { partition } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { jobReplays } from './job-replays.js';
import type { JobTrace, JoinSpec } from './job-trace.js';
import type { TraceElement } from './trace.js';

const side = { timestamp: ({ at }: TraceElement) => at, key: ({ key }: TraceElement) => key };

export const isLeft = ({ value }: TraceElement): boolean => value % 2 === 0;

export const joinOf = (join: JoinSpec): JoinSpec & Record<'left' | 'right', typeof side> => ({
  left: side,
  right: side,
  ...join,
});

export type JoinTrace = JobTrace & { readonly join: JoinSpec };

export const isJoin = (trace: JobTrace): trace is JoinTrace => trace.join !== undefined;

export const joinReplays = jobReplays(({ join }: JoinTrace) => ({
  machine: lib.createJoinMachine({ ...joinOf(join), watermark: lib.manualWatermarks() }),
  inputOf: (element) => (isLeft(element) ? { left: element } : { right: element }),
  pipe(source, options) {
    const [left, right] = partition(source, isLeft);
    return left.pipe(lib.joinByEventTime(right, { ...joinOf(join), ...options }));
  },
  resultOf: ({ left, right }) => ({ outcome: 'paired', ids: [left.id, right.id] }),
  idOf: (element) => ('left' in element ? element.left : element.right).id,
}));
