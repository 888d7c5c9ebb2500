import { describe, expect, it } from 'vitest';
import { firstDifference } from './compare.js';
import { replays } from './replays.js';
import { readLines, type Trace } from './trace.js';

const traces = readLines(new URL('traces.jsonl', import.meta.url)) as Trace[];

describe.each(Object.entries(replays))('through %s', (_name, replay) => {
  it('all 500 traces match what Flink emitted', () => {
    expect(traces).toHaveLength(500);
    expect(traces.flatMap((trace) => firstDifference(trace, replay) ?? [])).toEqual([]);
  });

  it('a trace with one pane taken out does not match', () => {
    const trace = traces[0]!;
    const index = trace.steps.findIndex((step) => step.panes);
    const steps = trace.steps.map((step, at) => (at === index ? { ...step, panes: step.panes!.slice(1) } : step));
    expect(firstDifference({ ...trace, steps }, replay)).toContain(`step ${index}:`);
  });
});
