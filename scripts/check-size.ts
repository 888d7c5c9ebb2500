// Bundles the built package as an application would, without RxJS, and fails if a bundle is above its ceiling.
// All three are today, so with --no-growth it fails only above the sizes reached. With --why, it lists their modules.
import { gzipSync } from 'node:zlib';
import { analyzeMetafile, build, type Metafile } from 'esbuild';

const COUNT = 'windowByEventTime, withAggregate, tumbling, countOf';

/** `without` names the folders of `src/logics/` of which the bundle may hold nothing. */
const BUNDLES = [
  { names: COUNT, ceiling: 13_000, reached: 15_200, without: ['series', 'keyed', 'readings'] },
  { names: `${COUNT}, toSeries`, ceiling: 17_000, reached: 20_000, without: ['keyed', 'readings'] },
  {
    names: 'matchByEventTime, boundedOutOfOrderness',
    ceiling: 13_000,
    reached: 14_300,
    without: ['windows', 'cells', 'series'],
  },
];

const ADD_ONS = [
  'boundedOutOfOrderness',
  'sliding',
  'session',
  'calendar',
  'withTrigger, countTrigger',
  'withTrigger, earlyAndLate',
  'withEvictor, countEvictor',
  'withDistinct',
  'withEmptyWindows',
  'withOrder',
  'withSnapshots',
  'withDelivery',
  'quantileOf',
  'integralOf',
  'processByEventTime',
  'alertByEventTime',
  'matchByEventTime',
  'joinByEventTime',
  'joinAsOf',
];

async function bundle(names: string): Promise<{ size: number; metafile: Metafile }> {
  const { outputFiles, metafile, warnings } = await build({
    stdin: { contents: `export { ${names} } from './dist/operators/index.js';`, resolveDir: process.cwd() },
    bundle: true,
    minify: true,
    format: 'esm',
    external: ['rxjs'],
    write: false,
    metafile: true,
  });
  if (warnings.length) throw new Error('An application that bundles the package would see the warnings above.');
  return { size: gzipSync(outputFiles.map((file) => file.text).join('')).length, metafile };
}

console.log('Bytes, minified and gzipped:');
for (const { names, ceiling, reached, without } of BUNDLES) {
  const { size, metafile } = await bundle(names);
  const strays = Object.values(metafile.outputs)
    .flatMap(({ inputs }) => Object.entries(inputs))
    .filter(([path, { bytesInOutput }]) => bytesInOutput && without.some((name) => path.includes(`/logics/${name}/`)));
  console.log(`${size} for { ${names} }: ${size > ceiling ? 'ABOVE' : 'within'} the ceiling of ${ceiling}`);
  for (const [path] of strays) console.log(`  It must not hold ${path}`);
  if (process.argv.includes('--why')) console.log(await analyzeMetafile(metafile));
  const most = process.argv.includes('--no-growth') ? reached : ceiling;
  if (size > most) console.log(`  It must not pass ${most}`);
  if (size > most || strays.length) process.exitCode = 1;
}

console.log('\nWhat each add-on adds to the first:');
const { size: plain } = await bundle(COUNT);
for (const names of ADD_ONS) console.log(`${(await bundle(`${COUNT}, ${names}`)).size - plain} for { ${names} }`);
