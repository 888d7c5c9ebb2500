// One measurement in a process of its own. Arguments: a probe's name, and its arguments as JSON.
import { longestStep } from './probes/longest-step.js';
import { retention } from './probes/retention.js';
import { scale } from './probes/scale.js';

const probes = { longestStep, scale, retention };
export type Probes = typeof probes;

const [name, json = '[]'] = process.argv.slice(2);
const probe = probes[name as keyof Probes] as (...args: unknown[]) => unknown;
console.log(JSON.stringify(probe(...(JSON.parse(json) as unknown[]))));
