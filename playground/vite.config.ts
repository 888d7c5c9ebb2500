import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vite';
import { manual } from './manual/plugin.js';

export default defineConfig({
  // Relative, so that the built page works from any folder of any static host.
  base: './',
  plugins: [manual()],
  resolve: {
    alias: { 'rxjs-event-time': fileURLToPath(new URL('../operators/index.ts', import.meta.url)) },
  },
});
