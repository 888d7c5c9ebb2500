import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { createInterface } from 'node:readline';
import type { Speed } from './workloads.js';

/** A program that times one pass for each line of input, and answers with a `Speed` as JSON. */
export type Command = readonly [program: string, ...args: string[]];

interface Runner {
  readonly name: string;
  readonly timed: Speed[];
  /** Does nothing where there is no `taskset`. */
  moveTo(core: number): void;
  pass(): Promise<Speed>;
  stop(): Promise<unknown>;
}

/** Flink takes about eight passes to reach its speed, which is then three times that of its third. */
const WARM_UPS = 10;
/** Slow workloads are warm after fewer. */
const WARM_UP_MS = 8000;
const FEWEST_ROUNDS = 4;
const MOST_ROUNDS = 12;
/** Short rounds are the noisiest and the cheapest, so they go on for this long. */
const ROUNDS_MS = 12_000;
/** A process that has waited seconds for its turn starts cold, so one short pass would not show its speed. */
const TURN_MS = 600;

function start(name: string, [program, ...args]: Command): Runner {
  const child = spawn(program, args, { stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  const answers = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  return {
    name,
    timed: [],
    moveTo: (core) => void spawnSync('taskset', ['--all-tasks', '--cpu-list', '--pid', `${core}`, `${child.pid}`]),
    async pass() {
      child.stdin.write('\n');
      const answer = await answers.next();
      if (answer.done) throw new Error(`The contender ${name} ended without an answer.`);
      return JSON.parse(answer.value) as Speed;
    },
    stop() {
      child.stdin.end();
      return closed;
    },
  };
}

async function warmUp(runner: Runner): Promise<void> {
  // The first pass includes starting up.
  await runner.pass();
  const until = performance.now() + WARM_UP_MS;
  for (let passes = 1; passes < WARM_UPS && performance.now() < until; passes++) await runner.pass();
}

async function takeTurn(runner: Runner): Promise<void> {
  const until = performance.now() + TURN_MS;
  while (performance.now() < until) runner.timed.push(await runner.pass());
}

const best = (passes: readonly Speed[]): Speed =>
  passes.reduce((fastest, pass) => (pass.eventsPerSecond > fastest.eventsPerSecond ? pass : fastest));

/**
 * The best pass of each contender that has a command. Each keeps a warm process of its own, and they take turns,
 * each round in the opposite order, so that a slow phase of the machine falls on all alike. One core of a
 * shared machine can be slow for minutes, so in each round all run on the same one.
 */
export async function race<Field extends Record<string, Command | undefined>>(
  field: Field,
): Promise<{ [Name in keyof Field]: Field[Name] extends Command ? Speed : Speed | undefined }> {
  const runners = Object.entries(field).flatMap(([name, command]) => (command ? start(name, command) : []));
  try {
    for (const runner of runners) await warmUp(runner);
    const until = performance.now() + ROUNDS_MS;
    const isEnough = (rounds: number): boolean =>
      rounds >= MOST_ROUNDS || (rounds >= FEWEST_ROUNDS && performance.now() > until);
    for (let rounds = 0; !isEnough(rounds); rounds++) {
      for (const runner of runners.reverse()) {
        runner.moveTo(rounds % availableParallelism());
        await takeTurn(runner);
      }
    }
    return Object.fromEntries(runners.map(({ name, timed }) => [name, best(timed)])) as Record<keyof Field, Speed>;
  } finally {
    await Promise.all(runners.map((runner) => runner.stop()));
  }
}
