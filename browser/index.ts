export type { Batch, DroppedEvents, OutboxOptions } from './options.js';
export { outbox } from './outbox.js';
