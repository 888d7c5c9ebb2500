import { describe, expect, it } from 'vitest';
import { jobDifference, type JobTrace } from './job-trace.js';
import { isJoin, joinReplays } from './joins.js';
import { isPattern, patternReplays } from './patterns.js';
import { readLines } from './trace.js';

const all = readLines(new URL('job-traces.jsonl', import.meta.url)) as JobTrace[];

describe.each([
  ['patterns', 199, all.filter(isPattern), patternReplays],
  ['joins', 101, all.filter(isJoin), joinReplays],
])('%s', (_kind, count, traces, replays) => {
  describe.each(Object.entries(replays))('through %s', (_name, replay) => {
    it(`all ${count} traces match what Flink gave`, () => {
      expect(traces).toHaveLength(count);
      expect(traces.flatMap((trace) => jobDifference(trace, replay(trace)) ?? [])).toEqual([]);
    });

    it('a trace with one result taken out does not match', () => {
      const trace = traces.find(({ results }) => results.length)!;
      expect(jobDifference({ ...trace, results: trace.results.slice(1) }, replay(trace))).toContain(trace.name);
    });
  });
});
