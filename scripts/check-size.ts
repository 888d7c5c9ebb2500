// Bundles the built package as an application would, without RxJS, and holds it to its ceilings.
// With --why, it lists the modules in each bundle.
import { gzipSync } from 'node:zlib';
import { analyzeMetafile, build } from 'esbuild';

const ceilings = [
  { exports: '{ windowByEventTime, withAggregate, tumbling, countOf }', bytes: 10_000 },
  { exports: '{ windowByEventTime, withAggregate, tumbling, countOf, toSeries }', bytes: 13_000 },
];

for (const { exports, bytes } of ceilings) {
  const { outputFiles, metafile } = await build({
    stdin: { contents: `export ${exports} from './dist/operators/index.js';`, resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['rxjs'],
    write: false,
    metafile: true,
  });
  const size = gzipSync(outputFiles.map((file) => file.text).join('')).length;
  console.log(`${size <= bytes ? 'ok' : 'OVER'}: ${exports} is ${size} bytes minified and gzipped, of ${bytes}`);
  if (process.argv.includes('--why')) console.log(await analyzeMetafile(metafile));
  if (size > bytes) process.exitCode = 1;
}
