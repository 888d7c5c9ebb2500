import { createServer } from 'node:net';
import { portArgument } from './port-argument.js';

// Sends standard input to the first client, for machines that have no netcat.

const port = portArgument('serve.ts');

const server = createServer((socket) => {
  server.close();
  socket.on('error', fail).on('close', () => process.stdin.destroy());
  process.stdin.pipe(socket);
});

function fail(error: Error): void {
  console.error(`Cannot serve on 127.0.0.1:${port}: ${error.message}`);
  process.exitCode = 1;
}

server.on('error', fail).listen(port, '127.0.0.1', () => {
  console.error(`Listening on 127.0.0.1:${port}. Type key,number lines.`);
});
