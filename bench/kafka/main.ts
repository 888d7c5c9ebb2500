import { availableParallelism, cpus } from 'node:os';
import { startBroker } from '../../kafka/broker/broker.js';
import { confluentFolder, kafkaJsClient } from '../../kafka/broker/clients.js';
import { createTopic, newFeed } from './rig.js';
import { stateVolume } from './state-volume.js';
import { takeover } from './takeover.js';
import { throughput } from './throughput.js';

const EVENTS = 2_000_000;
const PAGES = 1000;

/** With the argument `state`, only the job with a large state runs. */
const onlyState = process.argv[2] === 'state';
const KAFKA_DEFAULTS = { 'group.initial.rebalance.delay.ms': 3000, 'group.min.session.timeout.ms': 6000 };

const broker = await startBroker(KAFKA_DEFAULTS);
const kafka = kafkaJsClient(broker.address);
const rig = { address: broker.address, kafka, admin: kafka.admin(), producer: kafka.producer() };
try {
  const client = confluentFolder ? "Confluent's client" : 'kafkajs';
  console.log(
    `${client}, Node ${process.version}, ${availableParallelism()} × ${cpus()[0]?.model}, shared with the broker`,
  );
  await Promise.all([rig.admin.connect(), rig.producer.connect()]);
  await createTopic(rig, 'counts');
  const feed = onlyState ? undefined : await newFeed(rig, 'clicks', PAGES, EVENTS);
  const long = feed && { name: await throughput(rig, feed), feed };
  await takeover(rig, { long, large: await stateVolume(rig) });
} finally {
  await Promise.all([rig.admin.disconnect(), rig.producer.disconnect()]);
  await broker.stop();
}
