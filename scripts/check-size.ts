// Bundles the built package as an application would, without RxJS, and fails if it has grown past its bound.
// With --why, it lists the modules in each bundle.
import { gzipSync } from 'node:zlib';
import { analyzeMetafile, build } from 'esbuild';

// The ceilings are where the sizes should be. Both are above them, so the bounds only stop growth: never raise one.
const bundles = [
  { exports: '{ windowByEventTime, withAggregate, tumbling, countOf }', ceiling: 10_000, bound: 12_500 },
  { exports: '{ windowByEventTime, withAggregate, tumbling, countOf, toSeries }', ceiling: 13_000, bound: 16_000 },
];

for (const { exports, ceiling, bound } of bundles) {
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
  const verdict =
    size > bound ? `OVER the bound of ${bound}` : `${size > ceiling ? 'above' : 'within'} the ceiling of ${ceiling}`;
  console.log(`${exports} is ${size} bytes minified and gzipped: ${verdict}`);
  if (process.argv.includes('--why')) console.log(await analyzeMetafile(metafile));
  if (size > bound) process.exitCode = 1;
}
