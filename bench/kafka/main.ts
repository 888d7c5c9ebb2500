import { availableParallelism, cpus } from 'node:os';
import { startBroker } from '../../kafka/broker/broker.js';
import { confluentFolder, kafkaJsClient } from '../../kafka/broker/clients.js';
import { createTopic, newFeed } from './rig.js';
import { takeover } from './takeover.js';
import { throughput } from './throughput.js';

const EVENTS = 2_000_000;
const PAGES = 1000;

const broker = await startBroker();
const kafka = kafkaJsClient(broker.address);
const rig = { address: broker.address, kafka, admin: kafka.admin(), producer: kafka.producer() };
try {
  const client = confluentFolder ? "Confluent's client" : 'kafkajs';
  console.log(
    `${client}, Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}, shared with the broker`,
  );
  await Promise.all([rig.admin.connect(), rig.producer.connect()]);
  await createTopic(rig, 'counts');
  const feed = await newFeed(rig, 'clicks', PAGES, EVENTS);
  const finishedJob = await throughput(rig, feed);
  await takeover(rig, finishedJob, feed);
} finally {
  await Promise.all([rig.admin.disconnect(), rig.producer.disconnect()]);
  await broker.stop();
}
