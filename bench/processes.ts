import { execFileSync, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { type Build, compile, current } from './builds.js';
import type { ContenderName } from './contenders/index.js';
import type { Command } from './race.js';
import type { Settings } from './settings.js';
import type { Probes } from './worker.js';
import type { Load } from './workloads.js';

export const NODE_FLAGS = ['--expose-gc', '--max-old-space-size=4096'];

export function measure<N extends keyof Probes>(probe: N, ...args: Parameters<Probes[N]>): ReturnType<Probes[N]> {
  const command = [...NODE_FLAGS, compile('worker.ts', current), probe, JSON.stringify(args)];
  return JSON.parse(execFileSync(process.execPath, command, { encoding: 'utf8' })) as ReturnType<Probes[N]>;
}

export function inNode(
  contender: ContenderName,
  workload: Load,
  { clock, profile }: Settings,
  build: Build = current,
): Command {
  const isProfiled = profile !== undefined && build === current;
  const profiling = isProfiled
    ? ['--cpu-prof', `--cpu-prof-dir=${profile}`, `--cpu-prof-name=${workload.name}-${contender}.cpuprofile`]
    : [];
  const program = compile('passes.ts', build);
  return [process.execPath, ...NODE_FLAGS, ...profiling, program, contender, JSON.stringify(workload), clock];
}

export const hasJava = (): boolean => ['javac', 'mvn'].every((tool) => spawnSync(tool, ['-version']).status === 0);

export const inFlink = (workload: Load): Command => [
  join(current.folder, 'conformance/flink/run'),
  'Passes',
  JSON.stringify(workload),
];
