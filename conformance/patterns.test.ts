import { describe, expect, it } from 'vitest';
import { jobDifference, type JobTrace } from './job-trace.js';
import { isPattern, patternReplays } from './patterns.js';
import { readLines } from './trace.js';

const traces = (readLines(new URL('job-traces.jsonl', import.meta.url)) as JobTrace[]).filter(isPattern);

describe.each(Object.entries(patternReplays))('through %s', (_name, replay) => {
  it('all 199 pattern traces match what Flink gave', () => {
    expect(traces).toHaveLength(199);
    expect(traces.flatMap((trace) => jobDifference(trace, replay(trace)) ?? [])).toEqual([]);
  });

  it('a trace with one result taken out does not match', () => {
    const trace = traces.find(({ results }) => results.length)!;
    expect(jobDifference({ ...trace, results: trace.results.slice(1) }, replay(trace))).toContain(trace.name);
  });
});
