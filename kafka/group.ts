import type { Member } from './clients/dialect.js';
import { fatal, naming } from './failure.js';
import type { Job } from './options.js';
import type { Surroundings } from './partition/task.js';

/**
 * The group's offsets in the input, by partition. Nothing is read from them. They are a second witness of what a job has
 * done: they outlive its state topic, and Kafka deletes them with its input. Throws if the group is another input's.
 */
export async function groupOffsetsOf(
  { job, admin, counts }: Surroundings,
  member: Member,
): Promise<Map<number, number>> {
  const { name, topics } = job;
  const answer = await naming(`asking about the group "${name}"`, member.groupOffsets(admin, counts.input));
  const read = answer
    .map(({ topic, partitions }) => ({ topic, partitions: partitions.filter(({ offset }) => Number(offset) > 0) }))
    .filter(({ partitions }) => partitions.length);
  const own = read.find(({ topic }) => topic === topics.input);
  if (!own && read[0]) {
    throw nameIsTaken(job, read[0].topic);
  }
  return new Map(own?.partitions.map(({ partition, offset }) => [partition, Number(offset)]));
}

export const nameIsTaken = ({ name, topics }: Job, otherInput: string): Error =>
  fatal(
    `the name "${name}" is another job's: it was made from the input "${otherInput}", not "${topics.input}". ` +
      'Give each job a name of its own.',
  );
