import { portArgument } from './port-argument.js';
import { runningSums } from './running-sums.js';
import { socketBytes } from './socket-bytes.js';

function complain(message: string): void {
  console.error(message);
  process.exitCode = 1;
}

runningSums(socketBytes(portArgument('main.ts')), complain).subscribe({
  next: ({ window, key, value }) => console.log(`${new Date(window.start).toISOString()}  ${key} = ${value}`),
  error: (error: Error) => complain(error.message),
});
