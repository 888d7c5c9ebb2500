import { chai, JestAsymmetricMatchers, JestChaiExpect, JestExtend, setState } from '@vitest/expect';
import { fn, restoreAllMocks, spyOn } from '@vitest/spy';

for (const plugin of [JestExtend, JestChaiExpect, JestAsymmetricMatchers]) chai.use(plugin);
const expect = Object.assign((actual) => chai.expect(actual), chai.expect);
setState({ assertionCalls: 0 }, expect);

const environment = { ...process.env };

export function resetGlobals() {
  restoreAllMocks();
  if (process.env.TZ === environment.TZ) return;
  if (environment.TZ) process.env.TZ = environment.TZ;
  else delete process.env.TZ;
}

const ignore = () => undefined;
const stubEnv = (name, value) => (process.env[name] = value);

/** Thrown by a test that uses a part of vitest that is not imitated here, such as fake timers. */
export class NeedsVitest extends Error {}

chai.Assertion.addMethod('toMatchInlineSnapshot', () => {
  throw new NeedsVitest('toMatchInlineSnapshot');
});

const vi = new Proxy(
  { fn, spyOn, restoreAllMocks, stubEnv, unstubAllEnvs: resetGlobals },
  {
    get(imitated, name) {
      if (name in imitated) return imitated[name];
      throw new NeedsVitest(`vi.${String(name)}`);
    },
  },
);

/** Calls `load` with as much of vitest as the library's tests use, and gives the synchronous tests that it declares. */
export function collect(load) {
  const tests = [];
  const path = [];
  let setUps = [];
  const withEach = (declare) =>
    Object.assign(declare, {
      each: (rows) => (name, body) =>
        rows.forEach((row, index) => {
          const args = rows.every(Array.isArray) ? row : [row];
          declare(`${name} #${index}`, () => body(...args));
        }),
    });
  const describe = withEach((name, body) => {
    const outer = setUps;
    path.push(name);
    body();
    path.pop();
    setUps = outer;
  });
  const it = withEach((name, body) => {
    const steps = [...setUps, body];
    const run = () => steps.forEach((step) => step());
    if (body.constructor === Function) tests.push({ name: [...path, name].join(' > '), run });
  });
  const beforeEach = (setUp) => (setUps = [...setUps, setUp]);
  // What these tests run afterwards only undoes mocks, which `resetGlobals` does after every test.
  load({ describe, it, test: it, expect, beforeEach, afterEach: ignore, vi });
  return tests;
}
