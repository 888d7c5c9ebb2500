import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import * as rxjs from 'rxjs';
import * as library from 'rxjs-event-time';
import ts from 'typescript';
import { expect, test } from 'vitest';
import { runs } from '../testing/arbitraries.js';
import { SLOTS } from './model/setup.js';
import { catalogs, choose } from './pipe/catalogs.js';
import { pipeCode, programCode } from './pipe/code.js';
import { quote } from './pipe/expression.js';
import { defaultPreset, presetNamed, presets } from './presets/index.js';
import { simulate } from './simulation/simulate.js';

const base = {
  ...defaultPreset.setup,
  events: defaultPreset.setup.events.map((event, index) => (index % 4 === 2 ? { ...event, marked: true } : event)),
};

const everyPart = ['event', 'processing']
  .flatMap((domain) =>
    SLOTS.flatMap((slot) =>
      Object.keys(catalogs[slot]).map((id) => [
        `${slot} ${id} in ${domain} time`,
        { ...base, domain, [slot]: choose(slot, id) },
      ]),
    ),
  )
  .filter(([name]) => !/(continuousEvent|fromFifthOn) in processing/.test(name));

const setups = [
  ...presets.map(({ id, setup }) => [id, setup]),
  ...everyPart,
  ...Object.keys(catalogs.result).flatMap((result) =>
    ['zero', 'previous'].map((empty) => [
      `empty windows as ${empty} with the result ${result}`,
      { ...presetNamed('empty').setup, result: choose('result', result), empty: choose('empty', empty) },
    ]),
  ),
  ['an outage that outlasts the input', { ...base, outage: choose('outage', 'held', '7s', '1m') }],
  ['an outage after the input', { ...base, outage: choose('outage', 'held', '1m', '2m') }],
  ['typed durations', { ...base, window: choose('window', 'tumbling', '5 s', '1 sec'), lateness: '5000' }],
];

function runProgram(setup) {
  const { outputText } = ts.transpileModule(programCode(setup), {
    compilerOptions: { module: 'commonjs', target: 'es2022' },
  });
  const printed = { pane: [], dropped: [] };
  const require = (name) => ({ rxjs, 'rxjs-event-time': library })[name];
  new Function('require', 'exports', 'console', outputText)(require, {}, { log: (kind, it) => printed[kind].push(it) });
  return printed;
}

function shown(setup) {
  const { steps, problem } = simulate(setup);
  expect(problem).toBeUndefined();
  return { pane: steps.flatMap(({ panes }) => panes), dropped: steps.flatMap(({ dropped }) => dropped) };
}

test.each(setups)('the code for %s prints the panes and drops that the page shows', (_name, setup) => {
  expect(runProgram(setup)).toEqual(shown(setup));
});

test('so it does when a timer is due just as the event that closes its window arrives', () => {
  const events = [
    { key: 'a', value: 0, at: 0, arrives: 16_000 },
    { key: 'a', value: 0, at: 18_000, arrives: 20_000 },
  ];
  const setup = { ...base, trigger: choose('trigger', 'countOrTimeout', '2', '4s'), events };
  expect(runProgram(setup)).toEqual(shown(setup));
});

test('so it does for any events, also those that arrive together or with a timer', () => {
  const time = fc.nat(16).map((step) => step * 2000);
  const event = fc.record({ key: fc.constantFrom('a', 'b'), value: fc.nat(9), at: time, arrives: time });
  fc.assert(
    fc.property(fc.constantFrom(...everyPart), fc.array(event), ([, parts], events) => {
      expect(runProgram({ ...parts, events })).toEqual(shown({ ...parts, events }));
    }),
    runs(100),
  );
});

test('so it does for any outage, also one whose edges meet events and timers', () => {
  const time = fc.nat(16).map((step) => step * 2000);
  const event = fc.record({ key: fc.constantFrom('a', 'b'), value: fc.nat(9), at: time, arrives: time });
  const watermark = choose('watermark', 'bounded', '2s', '2s');
  fc.assert(
    fc.property(fc.array(event), time, time, (events, from, length) => {
      const outage = choose('outage', 'held', String(from), String(from + length + 2000));
      const setup = { ...base, watermark, outage, empty: choose('empty', 'previous'), events };
      expect(runProgram(setup)).toEqual(shown(setup));
    }),
    runs(50),
  );
});

test.each(setups)('the short code for %s is that program’s pipe', (_name, setup) => {
  const bare = (code) => code.replace(/onDropped.*|scheduler,|[\s,]/g, '');
  for (const block of pipeCode(setup).split('\n\n')) expect(bare(programCode(setup))).toContain(bare(block));
});

test('every program type-checks in strict mode', () => {
  const here = (path) => fileURLToPath(new URL(path, import.meta.url));
  const files = new Map(setups.map(([, setup], index) => [here(`program-${index}.ts`), programCode(setup)]));
  const { options } = ts.convertCompilerOptionsFromJson(
    { strict: true, module: 'nodenext', target: 'es2022', types: [], skipLibCheck: true },
    here('.'),
  );
  options.paths = { 'rxjs-event-time': [here('../operators/index.ts')] };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => files.get(path) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...files.keys()], options, host);
  const errors = [...files.keys()].flatMap((path) => program.getSemanticDiagnostics(program.getSourceFile(path)));
  expect(errors.map(({ messageText }) => ts.flattenDiagnosticMessageText(messageText, '\n'))).toEqual([]);
});

test('keys stay text in the code', () => {
  const keys = ["o'brien", "'); throw 1; ('", 'back\\', 'two\nlines', '</script>', '${x}`', '\u2028\u202e', '日本'];
  const setup = { ...base, events: keys.map((key) => ({ key, value: 1, at: 0, arrives: 0 })) };
  expect(runProgram(setup).pane.map(({ key }) => key)).toEqual(keys);
  expect(programCode(setup)).not.toMatch(/<\/script|[\u2028\u202e]/);
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => new Function(`return ${quote(text)}`)() === text),
    runs(100),
  );
});

test('a bad option stays text in the code', () => {
  expect(pipeCode({ ...base, window: choose('window', 'session', "5'); x('") })).toContain("session('5\\'); x(\\'')");
});
