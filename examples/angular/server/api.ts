import type { IncomingMessage, RequestListener } from 'node:http';
import { json } from 'node:stream/consumers';
import { SERVICES } from '../shared/protocol';
import type { Traffic } from './traffic';

interface Batch {
  readonly id: string;
  readonly events: readonly unknown[];
}

const isBatch = (value: Partial<Batch> | null): value is Batch =>
  typeof value?.id === 'string' && Array.isArray(value.events);

/** Serves `POST /api/events`, and `PUT` or `DELETE /api/stopped/<service>`. `onBatch` gets each batch once. */
export function createApi(traffic: Traffic, onBatch: (batch: Batch) => void): RequestListener {
  // In a real server, this is a unique key in the database.
  const seen = new Set<string>();

  async function takeBatches(request: IncomingMessage): Promise<number> {
    const batches = await json(request).catch(() => undefined);
    if (traffic.stopped.includes('analytics')) return 503;
    if (!Array.isArray(batches) || !batches.every(isBatch)) return 400;
    for (const batch of batches) {
      if (!seen.has(batch.id)) onBatch(batch);
      seen.add(batch.id);
    }
    return 204;
  }

  async function statusOf(request: IncomingMessage): Promise<number> {
    const { method, url } = request;
    if (method === 'POST' && url === '/api/events') return takeBatches(request);
    const service = SERVICES.find((name) => url === `/api/stopped/${name}`);
    if (!service || (method !== 'PUT' && method !== 'DELETE')) return 404;
    traffic.setStopped(service, method === 'PUT');
    return 204;
  }

  return (request, response) => void statusOf(request).then((status) => response.writeHead(status).end());
}
