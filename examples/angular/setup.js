import { execSync } from 'node:child_process';
import { existsSync } from 'node:fs';

const app = new URL('.', import.meta.url);
const library = new URL('../..', app);
const run = (command, cwd) => execSync(command, { cwd, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });

console.log('Packing rxjs-event-time…');
if (!existsSync(new URL('node_modules', library))) run('npm ci', library);
const [{ filename }] = JSON.parse(run('npm pack --json --pack-destination examples/angular', library));

console.log('Installing the app…');
// The tarball changes with every commit, so --no-save keeps it, and its checksum, out of the lock file.
run(`npm install --no-save ./${filename}`, app);
