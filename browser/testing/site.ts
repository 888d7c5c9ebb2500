import { once } from 'node:events';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { build } from 'esbuild';

export const namesIn = (batches) => batches.flatMap(({ events }) => events.map(({ name }) => name));

export async function bundlePage() {
  const { outputFiles } = await build({
    entryPoints: [join(import.meta.dirname, 'page.ts')],
    bundle: true,
    write: false,
  });
  return outputFiles[0].text;
}

/** What may become of a POST. `take` stores its batches. */
export const answers = {
  works: ({ take, response }) => take() && response.writeHead(204).end(),
  fails: ({ response }) => response.writeHead(503).end(),
  cutsOff: ({ response }) => response.destroy(),
  takesThenFails: ({ take, response }) => take() && response.writeHead(502).end(),
  takesThenStalls: ({ take }) => take(),
};

/** Serves the page on a free port of this machine, and takes batches as the manual says: once for each id. */
export async function serveSite(script: string) {
  const site = {
    answer: answers.works,
    /** Every POST, as `{ path, batches }`. */
    posts: [],
    /** By id. */
    taken: new Map(),
    posted: () => namesIn(site.posts.flatMap(({ batches }) => batches)),
    received: (path = '/events') => namesIn([...site.taken.values()].filter((batch) => batch.path === path)),
  };

  async function post(request, response) {
    const body = await text(request).catch(() => undefined);
    if (!body) return;
    const [path, batches] = [request.url, JSON.parse(body)];
    site.posts.push({ path, batches });
    const take = () => batches.map((batch) => site.taken.has(batch.id) || site.taken.set(batch.id, { ...batch, path }));
    site.answer({ request, response, batches, take });
  }

  const server = createServer((request, response) => {
    if (request.method === 'POST' && request.url !== '/login') return post(request, response);
    if (request.url === '/page.js') return response.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
    response.writeHead(200, { 'content-type': 'text/html' }).end('<!doctype html><script src="/page.js"></script>');
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');

  function close() {
    server.closeAllConnections();
    server.close();
  }
  return Object.assign(site, { url: `http://127.0.0.1:${server.address().port}`, close });
}
