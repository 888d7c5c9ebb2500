// A test runner for Stryker that stays in one process. Stryker's vitest runner starts vitest again for each of
// some 4,000 mutants, which takes hours on two cores; this takes minutes.
import { readFileSync, writeFileSync } from 'node:fs';
import { runInThisContext } from 'node:vm';
import { declareClassPlugin, PluginKind } from '@stryker-mutator/api/plugin';
import { bundleTests } from './bundle.js';
import { collect, NeedsVitest, resetGlobals } from './collect.js';

/** The compiler's tests, those that load NgRx, and those of the test kit, which is not mutated. */
const EXCLUDED_FILES = /types\.test|stores\.test|marbles\/(diagrams|harness)/;
/** The traces are replayed one way, not five. */
const EXCLUDED_TESTS = /traces\.test\.ts > through %s #[1-4]/;

/** How long each test takes, so that every worker can run the quick ones first. */
const TIMES = 'test-times.json';

/** A mutant that lasts this long counts as a survivor. Those in the kernel would otherwise run every test. */
const MS_FOR_A_MUTANT = 8000;

const stryker = (globalThis.__stryker__ ??= {});

/** Ends a loop that a mutant has made endless. Timers are ignored meanwhile, so that none outlives its mutant. */
function within(timeout, action) {
  const { setTimeout, setInterval } = globalThis;
  globalThis.setTimeout = globalThis.setInterval = () => 0;
  try {
    stryker.action = action;
    return runInThisContext('__stryker__.action()', { timeout });
  } finally {
    Object.assign(globalThis, { setTimeout, setInterval });
    resetGlobals();
  }
}

class InProcessRunner {
  static inject = [];
  /** A test that has killed a mutant is likely to kill its neighbours, so it goes first. */
  killers = [];

  capabilities() {
    return { reloadEnvironment: true };
  }

  async init() {
    process.env.MUTATING = 'true';
    const load = await bundleTests(EXCLUDED_FILES);
    this.loadTests = () => within(5000, () => collect(load)).filter(({ name }) => !EXCLUDED_TESTS.test(name));
  }

  async dryRun() {
    const tests = this.loadTests().flatMap(({ name, run }) => {
      stryker.currentTestId = name;
      const started = performance.now();
      try {
        within(60_000, run);
      } catch (error) {
        if (!(error instanceof NeedsVitest)) throw error;
        console.log(`Left out, since it uses ${error.message}: ${name}`);
        Reflect.deleteProperty(stryker.mutantCoverage?.perTest ?? {}, name);
        return [];
      }
      return { id: name, name, status: 0, timeSpentMs: performance.now() - started };
    });
    stryker.currentTestId = undefined;
    writeFileSync(TIMES, JSON.stringify(Object.fromEntries(tests.map((test) => [test.id, test.timeSpentMs]))));
    return { status: 'complete', tests, mutantCoverage: stryker.mutantCoverage };
  }

  async mutantRun({ activeMutant, testFilter }) {
    const times = (this.times ??= JSON.parse(readFileSync(TIMES, 'utf8')));
    const covering = new Set(testFilter ?? Object.keys(times));
    stryker.activeMutant = activeMutant.id;
    let current;
    let nrOfTests = 0;
    try {
      const tests = this.loadTests().filter(({ name }) => covering.has(name));
      const rank = ({ name }) => (this.killers.includes(name) ? 0 : times[name]);
      const until = performance.now() + MS_FOR_A_MUTANT;
      for (current of tests.sort((a, b) => rank(a) - rank(b))) {
        if (performance.now() > until) break;
        nrOfTests++;
        within(Math.ceil(1500 + 4 * times[current.name]), current.run);
      }
      return { status: 'survived', nrOfTests };
    } catch (error) {
      if (error?.code === 'ERR_SCRIPT_EXECUTION_TIMEOUT') return { status: 'timeout' };
      this.killers = [...new Set([current?.name, ...this.killers])].slice(0, 10);
      return {
        status: 'killed',
        killedBy: current ? [current.name] : [],
        failureMessage: `${error?.message}`.slice(0, 200),
        nrOfTests,
      };
    }
  }
}

export const strykerPlugins = [declareClassPlugin(PluginKind.TestRunner, 'in-process', InProcessRunner)];
