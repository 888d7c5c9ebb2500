import type { Admin } from './clients/types.js';
import { fatal, naming } from './failure.js';
import type { Job } from './options.js';

/**
 * The group's offsets in the input, by partition. Nothing is read from them. They are a second witness of what a job has
 * done: they outlive its state topic, and Kafka deletes them with its input. Throws if the group is another input's.
 */
export async function groupOffsetsOf(admin: Admin, { name, topics }: Job): Promise<Map<number, number>> {
  const answer = await naming(`asking about the group "${name}"`, admin.fetchOffsets({ groupId: name }));
  const read = answer
    .map(({ topic, partitions }) => ({ topic, partitions: partitions.filter(({ offset }) => Number(offset) > 0) }))
    .filter(({ partitions }) => partitions.length);
  const own = read.find(({ topic }) => topic === topics.input);
  if (!own && read[0]) {
    throw fatal(
      `the group "${name}" is another job's: it was made from the input "${read[0].topic}", not "${topics.input}". ` +
        'Give each job a name of its own.',
    );
  }
  return new Map(own?.partitions.map(({ partition, offset }) => [partition, Number(offset)]));
}
