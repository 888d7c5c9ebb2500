import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { copyCheckout } from '../../../packaging/copy-checkout.js';
import { run } from '../../../packaging/run.js';

/**
 * Runs the documented setup command in a fresh copy of the project, and gives the app's folder.
 * `IN_PLACE=1` saves that minute, and uses this folder as `npm run setup` last left it.
 */
export async function setUpApp(folder) {
  if (process.env.IN_PLACE) return join(import.meta.dirname, '..');
  copyCheckout(join(folder, 'checkout'));
  const app = join(folder, 'checkout/examples/angular');
  await run(app, 'npm', 'run', 'setup');
  return app;
}

/** Gives the build's log, the folder to serve, and the app's source files that went into it. */
export async function buildApp(app, configuration, output) {
  const options = [`--configuration=${configuration}`, `--output-path=${output}`, '--stats-json'];
  const { stdout, stderr } = await run(app, 'npm', 'run', 'build', '--', ...options);
  const { inputs } = JSON.parse(readFileSync(join(output, 'stats.json'), 'utf8'));
  return {
    log: stdout + stderr,
    site: join(output, 'browser'),
    sources: Object.keys(inputs).filter((file) => /^src\/.*\.ts$/.test(file)),
  };
}
