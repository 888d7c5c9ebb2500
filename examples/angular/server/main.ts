// Starts the server on a free port of this machine, and `ng serve` in front of it. Arguments go to `ng serve`.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { createApi } from './api';
import { serveFeed } from './feed';
import { Traffic } from './traffic';

const traffic = new Traffic();
const server = createServer(createApi(traffic, (batch) => console.log('Received', JSON.stringify(batch))));
serveFeed(server, traffic);
await once(server.listen(0, '127.0.0.1'), 'listening');

const ng = createRequire(import.meta.url).resolve('@angular/cli/bin/ng.js');
const devServer = spawn(process.execPath, [ng, 'serve', ...process.argv.slice(2)], {
  stdio: 'inherit',
  env: { ...process.env, SERVER_PORT: String((server.address() as AddressInfo).port) },
});
devServer.on('exit', (code) => process.exit(code ?? 0));
for (const signal of ['SIGINT', 'SIGTERM'] as const) process.on(signal, () => devServer.kill(signal));
