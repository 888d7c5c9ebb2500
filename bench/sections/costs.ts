import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { type Build, compile, current } from '../builds.js';
import { NODE_FLAGS } from '../processes.js';
import { judged, row, table } from '../report.js';
import type { Settings } from '../settings.js';

const CAP_SECONDS = 300;
/** The cases are there because they were once slow, some of them for hours. */
const OLD_BUILD_CAP_SECONDS = 30;

const commandFor = (module: string, build: Build): string[] => [
  ...NODE_FLAGS,
  compile('cost.ts', build),
  compile(`costs/${module}`, build),
];

const casesIn = (module: string): string[] =>
  JSON.parse(execFileSync(process.execPath, commandFor(module, current), { encoding: 'utf8' })) as string[];

function run(module: string, name: string, build: Build, capSeconds: number): { text: string; hasRun: boolean } {
  const { status, signal, error, stdout, stderr } = spawnSync(process.execPath, [...commandFor(module, build), name], {
    encoding: 'utf8',
    timeout: capSeconds * 1000,
    killSignal: 'SIGKILL',
  });
  if (error && 'code' in error && error.code === 'ETIMEDOUT') return { text: `over ${capSeconds} s`, hasRun: false };
  // A case that misses its own target still prints its figure.
  const failure = `failed: ${signal ?? stderr.trim().split('\n').at(-1)}`;
  return { text: stdout.trim().replaceAll('\n', '; ') || failure, hasRun: status === 0 };
}

/** Runs each of the `cases` that the modules of costs/ export, in a process of its own. */
export function costs({ against, match }: Settings): void {
  table('Costs that must grow no faster than the job', 'Case', current.name, ...(against ? [against.name] : []));
  const modules = readdirSync(join(current.folder, 'bench/costs')).filter((file) => /(?<!\.test)\.ts$/.test(file));
  for (const module of modules) {
    for (const name of casesIn(module).filter((each) => `${module} ${each}`.includes(match))) {
      const { text, hasRun } = run(module, name, current, CAP_SECONDS);
      row(name, judged(text, hasRun), ...(against ? [run(module, name, against, OLD_BUILD_CAP_SECONDS).text] : []));
    }
  }
}
