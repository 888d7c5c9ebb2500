export type { KafkaClient, KafkaRecord, OutputRecord } from './clients/types.js';
export type { RunOnKafkaOptions } from './options.js';
export { runOnKafka } from './run-on-kafka.js';
export type { WorkerStatus } from './status.js';
