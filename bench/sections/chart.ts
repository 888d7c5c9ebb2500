import { spawnSync } from 'node:child_process';
import { compile, current } from '../builds.js';
import { NODE_FLAGS } from '../processes.js';

export function chart(): void {
  const { status } = spawnSync(process.execPath, [...NODE_FLAGS, compile('chart/main.ts', current)], {
    stdio: 'inherit',
  });
  if (status !== 0) process.exitCode = 1;
}
