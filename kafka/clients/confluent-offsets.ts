// With Confluent's client the group's offsets are set outside the transaction. After a broker restart its
// `sendOffsets` can hang for good, and it then keeps one of libuv's four threads.

interface Offset {
  readonly topic: string;
  readonly partition: number;
  readonly offset: string;
}

export interface OffsetStore {
  commitOffsets(offsets: Offset[]): Promise<void>;
  committed(partitions: Omit<Offset, 'offset'>[], timeout: number): Promise<Offset[]>;
}

/** Offsets on their way to the group. Those that do not arrive wait for the next flush. */
export interface GroupOffsets {
  readonly set: (partition: number, offset: number) => void;
  readonly forget: (partition: number) => void;
  readonly flush: () => Promise<void>;
}

const READ_TIMEOUT = 2000;

/**
 * The consumer is asked, and never the admin. That crashes the process if the group's coordinator has moved, and after
 * a broker restart it may not find the coordinator again.
 */
export const readOffsets = (
  store: OffsetStore,
  topic: string,
  partitions: Iterable<number>,
  timeout = READ_TIMEOUT,
): Promise<Offset[]> =>
  store.committed(
    Array.from(partitions, (partition) => ({ topic, partition })),
    timeout,
  );

export function groupOffsets(store: OffsetStore, topic: string): GroupOffsets {
  const pending = new Map<number, number>();
  let flushing: Promise<void> | undefined;

  async function send(): Promise<void> {
    await store.commitOffsets(
      [...pending].map(([partition, offset]) => ({ topic, partition, offset: String(offset) })),
    );
    // That resolves before the broker has answered, and during a rebalance the answer is no.
    for (const { partition, offset } of await readOffsets(store, topic, pending.keys())) {
      if (pending.get(partition) === Number(offset)) pending.delete(partition);
    }
  }

  const done = (): undefined => (flushing = undefined);

  return {
    set: (partition, offset) => void pending.set(partition, offset),
    forget: (partition) => void pending.delete(partition),
    async flush() {
      await flushing;
      if (pending.size) await (flushing ??= send().then(done, done));
    },
  };
}
