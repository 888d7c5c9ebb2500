import { execFileSync, spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';
import type { Speed } from './probes/speed.js';
import type { Probes } from './worker.js';

const here = (path: string): string => fileURLToPath(new URL(path, import.meta.url));
const worker = here('dist/worker.js');

// With no path mapping, the worker imports the built package, and no loader runs in the measured process.
buildSync({
  entryPoints: [here('worker.ts')],
  outfile: worker,
  bundle: true,
  format: 'esm',
  packages: 'external',
  tsconfigRaw: {},
});

export function measure<N extends keyof Probes>(probe: N, ...args: Parameters<Probes[N]>): ReturnType<Probes[N]> {
  const flags = ['--expose-gc', '--max-old-space-size=4096'];
  const output = execFileSync(process.execPath, [...flags, worker, probe, JSON.stringify(args)], { encoding: 'utf8' });
  return JSON.parse(output) as ReturnType<Probes[N]>;
}

export const hasJava = (): boolean => ['javac', 'mvn'].every((tool) => spawnSync(tool, ['-version']).status === 0);

export function measureFlink(name: string): Speed {
  const args = ['Benchmark', here('../conformance/flink/workloads.json'), name];
  return JSON.parse(execFileSync(here('../conformance/flink/run'), args, { encoding: 'utf8' })) as Speed;
}
