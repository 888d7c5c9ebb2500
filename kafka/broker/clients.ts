import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { Kafka, logLevel } from 'kafkajs';
import type { KafkaClient } from '../index.js';

process.env.KAFKAJS_NO_PARTITIONER_WARNING = '1';

/** The folder of an installed `@confluentinc/kafka-javascript`, if workers are to run on that. */
export const confluentFolder = process.env.CONFLUENT_CLIENT && resolve(process.env.CONFLUENT_CLIENT);

export const kafkaJsClient = (address: string, more?: object): Kafka =>
  new Kafka({ brokers: [address], logLevel: logLevel.NOTHING, ...more });

export function clientUnderTest(address: string, more?: object): KafkaClient {
  if (!confluentFolder) return kafkaJsClient(address, more);
  const { KafkaJS } = createRequire(import.meta.url)(confluentFolder) as {
    KafkaJS: { Kafka: new (config: object) => KafkaClient };
  };
  return new KafkaJS.Kafka({ kafkaJS: { brokers: [address], logLevel: logLevel.NOTHING, ...more } });
}
