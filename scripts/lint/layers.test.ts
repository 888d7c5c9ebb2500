import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ESLint, Linter } from 'eslint';
import tseslint from 'typescript-eslint';
import { describe, expect, it, onTestFinished } from 'vitest';
import { layers } from './layers.js';

/** Lints the first of these files, in a project that has no others. */
function lint(files) {
  const root = mkdtempSync(join(tmpdir(), 'layers-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const [file, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
  }
  const [[file, text]] = Object.entries(files);
  const config = {
    files: ['**/*.ts'],
    languageOptions: { parser: tseslint.parser },
    plugins: { project: { rules: { layers } } },
    rules: { 'project/layers': ['error', root] },
  };
  return new Linter({ cwd: root }).verify(text, config, join(root, file));
}

const offences = (files) => lint(files).map(({ messageId, message }) => messageId ?? message);
const importing = (path) => `import { a } from '${path}';`;

describe('an import that points up', () => {
  it.each([
    "import { a } from '../logics/a.js';",
    "import type { A } from '../logics/a.js';",
    "import '../logics/a.js';",
    "export { a } from '../logics/a.js';",
    "export type * from '../logics/a.js';",
    "export * as a from '../logics/a.js';",
    "const a = () => import('../logics/a.js');",
    'const a = () => import(`../logics/a.js`);',
    "type A = import('../logics/a.js').A;",
    "import a = require('../logics/a.js');",
    "import { a } from './../time/../logics/a.js';",
  ])('is refused as %s', (text) => {
    expect(offences({ 'src/triggers/a.ts': text })).toEqual(['up']);
  });

  const bottomUp = ['time', 'kernel', 'watermarks', 'triggers', 'logics', 'snapshots', 'machine', 'fp'];

  it.each(bottomUp.slice(1).map((upper, index) => [bottomUp[index], upper]))(
    'is refused from %s to %s, but not the other way',
    (lower, upper) => {
      expect(offences({ [`src/${lower}/a.ts`]: importing(`../${upper}/a.js`) })).toEqual(['up']);
      expect(offences({ [`src/${upper}/a.ts`]: importing(`../${lower}/a.js`) })).toEqual([]);
    },
  );

  it.each(['../index.js', '../iterables/a.js', '../../operators/a.js', 'rxjs-event-time/core'])(
    'is refused from src/fp to %s',
    (path) => {
      expect(offences({ 'src/fp/a.ts': importing(path) })).toEqual(['up']);
    },
  );

  it('cannot hide behind a computed name', () => {
    expect(offences({ 'src/time/a.ts': 'const a = (name: string) => import(`../${name}/a.js`);' })).toEqual([
      'computed',
    ]);
  });
});

describe('within a layer', () => {
  it('folders may import each other one way, whatever their tests do', () => {
    expect(
      offences({ 'src/time/a.ts': importing('../options/a.js'), 'src/options/a.test.ts': importing('../time/a.js') }),
    ).toEqual([]);
  });

  it('a circle is refused and named, though it passes through other files and only types', () => {
    const [{ message }] = lint({
      'src/time/a.ts': importing('../options/a.js'),
      'src/options/b.ts': "export type { A } from '../input/a.js';",
      'src/input/deep/b.ts': "type A = import('../../time/b.js').A;",
    });
    expect(message).toContain('circle: src/time → src/options → src/input → src/time.');
  });

  it('a circle between two kinds of window is refused', () => {
    expect(
      offences({
        'src/logics/windows/fixed/a.ts': importing('../sliding/a.js'),
        'src/logics/windows/sliding/b.ts': importing('../fixed/b.js'),
      }),
    ).toEqual(['circle']);
  });
});

describe('a new folder', () => {
  it('under src/logics is a logic, with no edit of the rule', () => {
    const allowed = ['../../kernel/a.js', '../../triggers/a.js', '../cells/a.js', './b.js'].map(importing).join('\n');
    expect(offences({ 'src/logics/hopping/a.ts': allowed })).toEqual([]);
    expect(offences({ 'src/logics/hopping/a.ts': importing('../../machine/a.js') })).toEqual(['up']);
  });

  it('directly under src must be given a layer', () => {
    expect(offences({ 'src/helpers/a.ts': 'export const a = 1;' })).toEqual(['unplaced']);
  });
});

describe.each([
  ['operators/driver/a.ts', '../../src'],
  ['kafka/a.ts', '../src'],
  ['src/iterables/a.ts', '..'],
])('the host %s', (file, source) => {
  it.each(['kernel', 'logics/windows/session', 'logics/series', 'watermarks', 'snapshots'])(
    'may not import %s',
    (folder) => {
      expect(offences({ [file]: `import type { A } from '${source}/${folder}/a.js';` })).toEqual(['pastTheDoor']);
    },
  );

  it.each(['machine', 'options', 'triggers'])('may import %s', (folder) => {
    expect(offences({ [file]: importing(`${source}/${folder}/a.js`) })).toEqual([]);
  });

  it("is held to the rule by the project's configuration", async () => {
    const eslint = new ESLint({ cwd: join(import.meta.dirname, '../..') });
    const { rules } = await eslint.calculateConfigForFile(file);
    expect(rules['project/layers'][0]).toBe(2);
  });
});
