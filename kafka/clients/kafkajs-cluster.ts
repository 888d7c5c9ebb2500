// kafkajs 2.2.4 has two faults with transactions, and no later release. Both are mended here, on the connections of the
// worker's own consumer, and so for no other user of the client.

/** What is used of kafkajs's `Cluster`. */
export interface Cluster {
  findBroker(query: { nodeId: string }): Promise<Broker>;
  findTopicPartitionMetadata(topic: string): { partitionId: number }[];
  fetchTopicsOffset(
    queries: { topic: string; partitions: { partition: number }[]; fromBeginning: boolean }[],
  ): Promise<{ partitions: { partition: number; offset: string }[] }[]>;
}

interface Broker {
  fetch(request: object): Promise<{ responses: { partitions: Fetched[] }[] }>;
  listOffsets(request: object): Promise<unknown>;
}

export interface Fetched {
  abortedTransactions?: { producerId: string; firstOffset: string }[] | null;
  readonly messages: readonly {
    readonly offset: string;
    readonly batchContext: { readonly producerId: string; readonly inTransaction: boolean };
    isControlRecord: boolean;
  }[];
}

const READ_UNCOMMITTED = 0;

export function mendCluster(cluster: Cluster): Cluster {
  const findBroker = cluster.findBroker.bind(cluster);
  const mended = new WeakSet<Broker>();
  cluster.findBroker = async (query) => {
    const broker = await findBroker(query);
    if (!mended.has(broker)) mendBroker(broker);
    mended.add(broker);
    return broker;
  };
  return cluster;
}

function mendBroker(broker: Broker): void {
  const [fetch, listOffsets] = [broker.fetch.bind(broker), broker.listOffsets.bind(broker)];
  broker.fetch = async (request) => {
    const answer = await fetch(request);
    for (const { partitions } of answer.responses) partitions.forEach(hideAborted);
    return answer;
  };
  // Otherwise a log seems to end where an open transaction starts, and the records behind that pass for silence.
  broker.listOffsets = (request) => listOffsets({ ...request, isolationLevel: READ_UNCOMMITTED });
}

/**
 * kafkajs takes aborted transactions to be listed by their start, but they are listed by their end, so it lets records
 * through when two overlap. This gives them to it as markers, which it leaves out and still counts as read.
 */
export function hideAborted(fetched: Fetched): void {
  if (!fetched.abortedTransactions?.length) return;
  const latestFirst = [...fetched.abortedTransactions].sort((a, b) => Number(b.firstOffset) - Number(a.firstOffset));
  const aborting = new Set<string | undefined>();
  for (const record of fetched.messages) {
    const { producerId, inTransaction } = record.batchContext;
    while (Number(latestFirst.at(-1)?.firstOffset) <= Number(record.offset))
      aborting.add(latestFirst.pop()?.producerId);
    if (record.isControlRecord) aborting.delete(producerId);
    else if (inTransaction && aborting.has(producerId)) record.isControlRecord = true;
  }
  fetched.abortedTransactions = [];
}

export async function logEndsOf(cluster: Cluster, topic: string): Promise<Map<number, number>> {
  const partitions = cluster.findTopicPartitionMetadata(topic).map(({ partitionId }) => ({ partition: partitionId }));
  const [answer] = await cluster.fetchTopicsOffset([{ topic, partitions, fromBeginning: false }]);
  return new Map(answer?.partitions.map(({ partition, offset }) => [partition, Number(offset)]));
}
