/** Calls `beforeCommit` with the topics that a transaction has written to, when only its commit is left. */
export function watchingCommits(kafka, beforeCommit) {
  function producer(config) {
    const real = kafka.producer(config);
    const begin = real.transaction.bind(real);
    real.transaction = async () => {
      const transaction = await begin();
      const topics = new Set();
      return {
        send(records) {
          topics.add(records.topic);
          return transaction.send(records);
        },
        sendOffsets: (offsets) => transaction.sendOffsets(offsets),
        abort: () => transaction.abort(),
        async commit() {
          await beforeCommit(topics);
          await transaction.commit();
        },
      };
    };
    return real;
  }
  return { producer, admin: () => kafka.admin(), consumer: (config) => kafka.consumer(config) };
}
