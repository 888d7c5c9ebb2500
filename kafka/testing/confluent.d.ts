// For the manual's samples. The client is no dependency, since it needs a native binary.
declare module '@confluentinc/kafka-javascript' {
  export namespace KafkaJS {
    const Kafka: new (config: { kafkaJS: { brokers: string[] } }) => import('rxjs-event-time/kafka').KafkaClient;
  }
}
