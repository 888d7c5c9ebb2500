import { preview } from 'vite';

/** Serves static files on a free port of this machine. */
export async function serveFolder(folder) {
  const server = await preview({
    configFile: false,
    build: { outDir: folder },
    preview: { host: '127.0.0.1', port: 0 },
  });
  return { url: new URL(server.resolvedUrls.local[0]).origin, close: () => server.close() };
}
