import { confluentDialect } from './confluent.js';
import type { Dialect } from './dialect.js';
import { kafkaJsDialect } from './kafkajs.js';
import type { KafkaClient } from './types.js';

/** Confluent's producer is its own transaction. Making one opens no connection. */
export const dialectOf = (kafka: KafkaClient): Dialect =>
  'sendOffsets' in kafka.producer({}) ? confluentDialect(kafka) : kafkaJsDialect(kafka);
