import { extname } from 'node:path';
import type { Plugin } from 'vite';
import { manualFiles } from './site.js';

const TYPES: Readonly<Record<string, string>> = {
  '.html': 'text/html',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
};

/** Puts the manual under `manual/`, served and built, so that links to it need no other host. */
export const manual = (): Plugin => ({
  name: 'manual',
  configureServer({ middlewares }) {
    middlewares.use('/manual', ({ url = '' }, response, next) => {
      const path = url.replace(/^\/|\?.*/g, '');
      const content = manualFiles().get(path);
      if (content) response.setHeader('Content-Type', TYPES[extname(path)] ?? 'text/plain').end(content());
      else next();
    });
  },
  generateBundle() {
    for (const [path, content] of manualFiles()) {
      this.emitFile({ type: 'asset', fileName: `manual/${path}`, source: content() });
    }
  },
});
