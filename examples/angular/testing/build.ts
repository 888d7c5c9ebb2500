import { execFile } from 'node:child_process';
import { cpSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';

const checkout = join(import.meta.dirname, '../../..');
const run = (cwd, command, ...args) => promisify(execFile)(command, args, { cwd });

/** Copies what a clone would have, uncommitted work included, and runs the documented setup command there. */
export async function setUpCopy(folder) {
  const copy = join(folder, 'checkout');
  const { stdout } = await run(checkout, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const file of stdout.split('\0')) {
    if (file && existsSync(join(checkout, file))) cpSync(join(checkout, file), join(copy, file));
  }
  const app = join(copy, 'examples/angular');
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
