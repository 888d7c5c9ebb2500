import type { Cluster } from './kafkajs-cluster.js';

interface Group {
  readonly members: readonly { readonly memberId: string; readonly memberMetadata: Buffer }[];
  readonly topics: readonly [string];
}

/** kafkajs's default has this name and these bytes, so workers that use either can share a group. */
const NAME = 'RoundRobinAssigner';

function integer(bytes: number, value: number): Buffer {
  const buffer = Buffer.alloc(bytes);
  buffer.writeIntBE(value, 0, bytes);
  return buffer;
}

/** Version 0 of Kafka's consumer protocol: a list of one topic, what is said of that topic, and no user data. */
const message = (topic: string, ...details: Buffer[]): Buffer =>
  Buffer.concat([
    integer(2, 0),
    integer(4, 1),
    integer(2, topic.length),
    Buffer.from(topic),
    ...details,
    integer(4, 0),
  ]);

/** Deals one topic's partitions out in turn. kafkajs's own assigner cannot be had without importing kafkajs. */
export const roundRobin = ({ cluster }: { cluster: Cluster }): object => ({
  name: NAME,
  version: 0,
  protocol: ({ topics: [topic] }: Group) => ({ name: NAME, metadata: message(topic) }),
  assign({ members, topics: [topic] }: Group) {
    // A member that has this group's name and another input would leave its share unread.
    const readers = members.filter(({ memberMetadata }) => memberMetadata.equals(message(topic)));
    const ids = readers.map(({ memberId }) => memberId).sort();
    const partitions = cluster.findTopicPartitionMetadata(topic).map(({ partitionId }) => partitionId);
    return ids.map((memberId, index) => {
      const share = partitions.filter((partition) => partition % ids.length === index);
      return { memberId, memberAssignment: message(topic, ...[share.length, ...share].map((n) => integer(4, n))) };
    });
  },
});
