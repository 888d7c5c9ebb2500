import { join } from 'node:path';
import { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { preview } from 'vite';

const answering = (end) => ({ writeHead: () => ({ end }) });

/** What may become of a `POST /api/events`. `take` hands it to the example's server, with the response to use. */
const FATES = {
  works: (take, response) => take(response),
  fails: (_take, response) => response.writeHead(500).end(),
  takesThenFails: (take, response) => take(answering(() => response.writeHead(502).end())),
  takesThenStalls: (take) => take(answering(() => undefined)),
};

/**
 * Serves a build and the example's own server on a free port of this machine.
 * Posts meet the `fates` in turn, and the last of them from then on.
 */
export async function serve(app, site, perSecond) {
  const load = (file) => import(/* @vite-ignore */ pathToFileURL(join(app, 'server', file)).href);
  const [{ createApi }, { serveFeed }, { TICK, Traffic }, { shopEventsAt }] = await Promise.all(
    ['api.ts', 'feed.ts', 'traffic.ts', 'shop.ts'].map(load),
  );

  let frozenAt;
  const traffic = new Traffic(perSecond, () => frozenAt ?? Date.now());
  const server = {
    traffic,
    fates: ['works'],
    /** Every batch that was posted, and those that the server took, without repeats. */
    posted: [],
    taken: [],
    /** No request happens from now on. */
    freeze: () => (frozenAt = Date.now()),
    /** The server's own record of what happened at `start` or later. */
    shopEventsSince(start) {
      const events = [];
      for (let tick = start - (start % TICK); tick <= traffic.position; tick += TICK)
        events.push(...shopEventsAt(tick));
      return events.filter((event) => event.at >= start).sort((a, b) => a.at - b.at);
    },
    requestsSince(start) {
      const requests = [];
      for (let tick = start; tick <= traffic.position; tick += TICK) requests.push(...traffic.requestsAt(tick));
      return requests.filter((request) => request.at >= start);
    },
  };
  const api = createApi(traffic, (batch) => server.taken.push(batch));

  async function post(request, response) {
    const body = await text(request).catch(() => undefined);
    if (body === undefined) return;
    server.posted.push(...JSON.parse(body));
    const copy = Object.assign(Readable.from([body]), { method: request.method, url: request.url });
    const fate = server.fates.length > 1 ? server.fates.shift() : server.fates[0];
    FATES[fate]((answer) => api(copy, answer), response);
  }

  function configurePreviewServer({ middlewares, httpServer }) {
    server.feed = serveFeed(httpServer, traffic);
    middlewares.use((request, response, next) => {
      if (request.url === '/api/events') return post(request, response);
      return request.url.startsWith('/api/') ? api(request, response) : next();
    });
  }

  const host = await preview({
    configFile: false,
    plugins: [{ name: 'example-server', configurePreviewServer }],
    build: { outDir: site },
    preview: { host: '127.0.0.1', port: 0 },
  });
  return Object.assign(server, { url: new URL(host.resolvedUrls.local[0]).origin, close: () => host.close() });
}
