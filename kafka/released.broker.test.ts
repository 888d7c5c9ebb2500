import { expect, it } from 'vitest';
import { machines } from './testing/machines.js';
import { releasedJobs } from './testing/released.js';
import { eventually, useBroker } from './testing/stage.js';

const setUp = useBroker();

it.each(releasedJobs)('a job of $machine that 56bad70 stopped goes on', async ({ machine, input, partitions }) => {
  const job = await setUp({ partitions: 2 });
  await job.createTopic(input, 2);
  await job.createTopic(job.state, 2, { 'cleanup.policy': 'compact' });
  for (const [partition, { state, events, eventsAfter }] of partitions.entries()) {
    const stateRecords = state.map((record) => ({ ...record, partition }));
    const inputRecords = [...events, ...eventsAfter].map((event) => ({ partition, value: JSON.stringify(event) }));
    await Promise.all([job.write(stateRecords, job.state), job.write(inputRecords, input)]);
  }
  job.start(machines[machine](), { input });
  // Idleness may close the last event's own window too.
  const panes = async () => (await job.panes()).map((each) => each.filter(({ window }) => window.start < 7_200_000));
  await eventually(async () => expect(await panes()).toEqual(partitions.map(({ panesAfter }) => panesAfter)));
  expect(await job.drops()).toEqual(partitions.map(({ dropsAfter }) => dropsAfter));
});
