import { readFileSync } from 'node:fs';
import { eventAt, machines, unbrokenRun } from './machines.js';

/**
 * Jobs that the release 56bad70 ran on a broker, in two partitions, and stopped twice. Each partition has the `events`
 * that it read, and the `panes`, `drops` and `state` records that it committed. Never change that file.
 */
export const releasedJobs = readFileSync(new URL('../state/fixtures/release-56bad70.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line))
  .map((job) => ({ ...job, partitions: job.partitions.map((stored, index) => goingOn(job.machine, stored, index)) }));

/** Adds the events that follow, the last of which closes every window, and what is then still to be written. */
function goingOn(machine, { events, panes, drops, state }, partition) {
  const eventsAfter = [
    ...Array.from({ length: 60 }, (_, index) => eventAt(partition, events.length + index)),
    { user: `last-${partition}`, at: 7_200_000, amount: 1 },
  ];
  const run = unbrokenRun(machines[machine](), [...events, ...eventsAfter]);
  return {
    events,
    state: state.map(({ key, value }) => ({ key, value: value && Buffer.from(value, 'base64') })),
    eventsAfter,
    panesAfter: run.panes.slice(panes.length),
    dropsAfter: run.drops.slice(drops.length),
  };
}
