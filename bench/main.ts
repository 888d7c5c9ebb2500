// Usage: npm run bench [-- SECTION... WORKLOAD... OPTION...]; README.md lists them.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { buildOf } from './builds.js';
import { hasJava } from './processes.js';
import { chart } from './sections/chart.js';
import { costs } from './sections/costs.js';
import { extras } from './sections/extras.js';
import { jobs } from './sections/jobs.js';
import { memory } from './sections/memory.js';
import { scale } from './sections/scale.js';
import { speed } from './sections/speed.js';
import type { Settings } from './settings.js';
import { workloadNamed, workloads } from './workloads.js';

const sections: Record<string, (settings: Settings) => void | Promise<void>> = {
  speed,
  jobs,
  extras,
  scale,
  memory,
  chart,
  costs,
};

const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    against: { type: 'string' },
    'no-flink': { type: 'boolean' },
    alone: { type: 'boolean' },
    'group-by': { type: 'boolean' },
    cpu: { type: 'boolean' },
    profile: { type: 'string' },
    picture: { type: 'string' },
    match: { type: 'string' },
  },
});
const named = positionals.filter((word) => !(word in sections)).map(workloadNamed);
const wantsFlink = !flags['no-flink'] && !flags.alone && !flags.cpu;
const settings: Settings = {
  workloads: named.length ? named : workloads,
  against: flags.against === undefined ? undefined : buildOf(flags.against),
  runsFlink: wantsFlink && hasJava(),
  runsLoop: !flags.alone,
  runsGroupBy: flags['group-by'] ?? false,
  clock: flags.cpu ? 'cpu' : 'wall',
  profile: flags.profile,
  picture: flags.picture,
  match: flags.match ?? '',
};

console.log(`${cpus()[0]?.model}, ${cpus().length} cores, Node ${process.version}, ${settings.clock} time`);
if (wantsFlink && !settings.runsFlink) console.log('Flink is skipped: it needs JDK 17 and Maven on PATH.');
const asked = Object.entries(sections).filter(([name]) => positionals.includes(name));
for (const [, section] of asked.length ? asked : Object.entries(sections)) await section(settings);
