import { Readable, Writable } from 'node:stream';
import { format } from 'node:util';
import { onTestFinished, vi } from 'vitest';
import { Browser } from '../../browser/testing/fake-browser.js';
import { type Sample, sampleExporting, samples } from './blocks.js';
import { toCommonJs } from './compile.js';
import { ACCESS_LOG, START } from './events.js';
import { Server } from './server.js';

const IMPORTABLE =
  /^(rxjs(\/webSocket)?|vitest|fp-ts\/.+|react(\/jsx-runtime)?|node:(readline|stream\/promises)|rxjs-event-time(\/core|\/marbles)?)$/;

const AsyncFunction = (async () => undefined).constructor as FunctionConstructor;

function fileSystemOf(files: Map<string, string>) {
  const append = (path, text) => files.set(path, (files.get(path) ?? '') + text);
  return {
    existsSync: (path) => files.has(path),
    readFileSync: (path) => files.get(path),
    writeFileSync: (path, text) => files.set(path, text),
    renameSync(from, to) {
      files.set(to, files.get(from)!);
      files.delete(from);
    },
    createReadStream: (path) => Readable.from([files.get(path)]),
    createWriteStream: (path) =>
      new Writable({
        write(chunk, _encoding, done) {
          append(path, chunk);
          done();
        },
      }),
  };
}

/** Loads samples as the modules of one application, each once, with nothing written to disk. */
function loaderOf({ globals, outbox }, files: Map<string, string>) {
  const loaded = new Map<Sample, Promise<object>>();

  function moduleNamed(specifier: string) {
    const sample = samples.find((each) => each.specifier === specifier);
    if (sample) return load(sample);
    if (specifier === 'rxjs-event-time/browser') return { outbox };
    if (specifier === 'node:fs') return fileSystemOf(files);
    if (!IMPORTABLE.test(specifier)) throw new Error(`A sample may not import ${specifier}.`);
    return import(/* @vite-ignore */ specifier);
  }

  async function evaluate(sample: Sample) {
    const code = toCommonJs(sample);
    const modules = new Map();
    for (const [, specifier] of code.matchAll(/require\("(.+?)"\)/g))
      modules.set(specifier, await moduleNamed(specifier));
    const scope = { ...globals, exports: {}, require: (specifier) => modules.get(specifier) };
    await new AsyncFunction(...Object.keys(scope), code)(...Object.values(scope));
    return scope.exports;
  }

  function load(sample: Sample) {
    if (!loaded.has(sample)) loaded.set(sample, evaluate(sample));
    return loaded.get(sample);
  }
  return load;
}

/** What application code meets, for one test: a clock that starts at `START`, a server, a browser, files and a console. */
export function setStage() {
  vi.useFakeTimers({ now: START, toFake: ['Date', 'setTimeout', 'clearTimeout', 'setInterval', 'clearInterval'] });
  const server = new Server();
  const browser = new Browser();
  const files = new Map([['access.ndjson', ACCESS_LOG]]);
  const output = { printed: '', complaints: [] as string[] };

  vi.stubGlobal('fetch', server.fetch);
  vi.stubGlobal('WebSocket', server.WebSocket);
  vi.spyOn(console, 'log').mockImplementation((...parts) => (output.printed += `${format(...parts)}\n`));
  vi.spyOn(console, 'info').mockImplementation(() => undefined);
  for (const level of ['warn', 'error'] as const) {
    vi.spyOn(console, level).mockImplementation((...parts) => output.complaints.push(format(...parts)));
  }
  onTestFinished(() => {
    vi.useRealTimers();
    vi.unstubAllGlobals();
    vi.restoreAllMocks();
  });

  function openPage() {
    const page = browser.open();
    const run = loaderOf(page, files);
    return { ...page, run, import: async (name: string) => (await run(sampleExporting(name)))![name] };
  }

  /** Lets time pass until that many seconds after `START`. */
  const until = (seconds: number) => vi.advanceTimersByTimeAsync(START + seconds * 1000 - Date.now());
  return { server, storage: browser.storage, files, output, openPage, until };
}
