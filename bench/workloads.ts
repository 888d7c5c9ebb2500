import jobList from '../conformance/flink/job-workloads.json' with { type: 'json' };
import workloadList from '../conformance/flink/workloads.json' with { type: 'json' };
import type { JobSpec } from '../conformance/job-trace.js';
import type { Spec, TraceElement } from '../conformance/trace.js';

export type Event = TraceElement;

/** What every workload says of its input. */
export interface Load {
  readonly name: string;
  readonly events: number;
  readonly keys: number;
}

export interface Workload extends Load, Spec {}

export interface JobWorkload extends Load, JobSpec {}

/** What every contender must agree on. */
export interface Tally {
  panes: number;
  total: number;
}

export interface Speed extends Tally {
  readonly eventsPerSecond: number;
}

export type Contender<W = Workload> = (workload: W, events: readonly Event[]) => Tally;

export const workloads = workloadList as Workload[];
export const jobWorkloads: readonly JobWorkload[] = jobList;

export function workloadNamed(name: string | undefined): Workload {
  const workload = workloads.find((each) => each.name === name);
  if (!workload)
    throw new Error(`No workload is called ${name}; use one of ${workloads.map((each) => each.name).join(', ')}.`);
  return workload;
}

/** The watermark's bound, and the most that an event is delayed. */
export const BOUND = 2000;

/** The events of Benchmark.java: ten a millisecond, a fifth of them delayed. */
export function eventSource(keyCount: number): () => Event {
  const keys = Array.from({ length: keyCount }, (_, index) => `k${index}`);
  let seed = 1;
  let id = -1;
  const below = (limit: number): number => ((seed = (seed * 48271) % 2147483647) % limit) | 0;
  return () => {
    const key = keys[below(keyCount)] as string;
    const delay = below(5) === 0 ? below(BOUND) : 0;
    return { id: ++id, key, at: 1_800_000_000_000 + Math.floor(id / 10) - delay, value: below(100) };
  };
}

export const generate = ({ events, keys }: Load): Event[] => Array.from({ length: events }, eventSource(keys));
