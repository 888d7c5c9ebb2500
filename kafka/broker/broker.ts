import { type ChildProcess, execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, openSync, closeSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

/** A real Apache Kafka for the tests, the benchmark and the example. It listens on the loopback address alone. */
export interface Broker {
  readonly address: string;
  /** Kills it, and starts it again on the same data and port. */
  readonly restart: () => Promise<void>;
  /** Starts a further broker in its cluster, which stops with it. */
  readonly addBroker: () => Promise<void>;
  /** Kills it, and deletes its data. */
  readonly stop: () => Promise<void>;
}

type Settings = Readonly<Record<string, string | number>>;

const HOST = '127.0.0.1';
const here = fileURLToPath(new URL('.', import.meta.url));
const jars = join(here, 'lib');
const JAVA = ['-Xmx512m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-Djava.net.preferIPv4Stack=true'];
const javaArguments = (...rest: string[]): string[] => [...JAVA, '-cp', join(jars, '*'), ...rest];

/** `settings` override those of server.properties. */
export async function startBroker(settings: Settings = {}): Promise<Broker> {
  await fetchJars();
  const [port = 0, controllerPort = 0] = await freePorts(2);
  const cluster = { 'controller.quorum.voters': `1@${HOST}:${controllerPort}`, ...settings };
  const first = await startNode({ ...cluster, ...listening(port, settings, `CONTROLLER://${HOST}:${controllerPort}`) });
  const nodes = [first];
  return {
    address: `${HOST}:${port}`,
    restart: first.restart,
    async addBroker() {
      const [ownPort = 0] = await freePorts(1);
      const role = { 'process.roles': 'broker', 'node.id': nodes.length + 1 };
      nodes.push(await startNode({ ...cluster, ...role, ...listening(ownPort, {}) }));
    },
    async stop() {
      await Promise.all(nodes.map((node) => node.stop()));
    },
  };
}

/** A listener in the settings is a further one. */
function listening(port: number, settings: Settings, ...others: string[]): Settings {
  const listeners = [`PLAINTEXT://${HOST}:${port}`, ...others, settings.listeners ?? []].flat().join();
  return { listeners, 'advertised.listeners': listeners };
}

async function startNode(settings: Settings): Promise<Pick<Broker, 'restart' | 'stop'>> {
  const folder = mkdtempSync(join(tmpdir(), 'kafka-broker-'));
  const config = join(folder, 'server.properties');
  const log = join(folder, 'broker.log');
  let server: ChildProcess | undefined;

  async function launch(): Promise<void> {
    const output = openSync(log, 'w');
    const java = spawn('java', javaArguments('kafka.Kafka', config), {
      cwd: folder,
      stdio: ['ignore', output, output],
    });
    server = java;
    closeSync(output);
    while (!readFileSync(log, 'utf8').includes('Kafka Server started')) {
      if (hasEnded(java)) throw new Error(`The broker did not start:\n${readFileSync(log, 'utf8').slice(-3000)}`);
      await setTimeout(100);
    }
  }

  async function kill(): Promise<void> {
    if (!server || hasEnded(server)) return;
    server.kill('SIGKILL');
    await once(server, 'exit');
  }

  function clearUp(): void {
    server?.kill('SIGKILL');
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }

  // A signal that has no handler ends the process with no 'exit' event.
  const exit = (): never => process.exit(1);
  process.once('exit', clearUp).once('SIGINT', exit).once('SIGTERM', exit);
  writeFileSync(config, propertiesOf(settings));
  await run(
    'java',
    javaArguments('kafka.tools.StorageTool', 'format', '-t', 'AAAAAAAAQACAAAAAAAAAAQ', '-c', config),
    folder,
  );
  await launch();
  return {
    restart: () => kill().then(launch),
    async stop() {
      await kill();
      process.off('exit', clearUp).off('SIGINT', exit).off('SIGTERM', exit);
      clearUp();
    },
  };
}

const hasEnded = ({ exitCode, signalCode }: ChildProcess): boolean => exitCode !== null || signalCode !== null;

/** Of two lines with one name, the later counts. */
const propertiesOf = (settings: Settings): string =>
  [
    readFileSync(join(here, 'server.properties'), 'utf8'),
    'log.dirs=data',
    ...Object.entries(settings).map(([name, value]) => `${name}=${value}`),
  ].join('\n');

/** The folder gets its name last, so that a download cut short is not taken for a whole one. */
async function fetchJars(): Promise<void> {
  if (existsSync(jars)) return;
  const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies';
  await run('mvn', ['-B', '-q', goal, '-DoutputDirectory=lib.partial', '-DincludeScope=runtime'], here);
  renameSync(`${jars}.partial`, jars);
}

async function run(command: string, parameters: readonly string[], cwd: string): Promise<void> {
  try {
    await promisify(execFile)(command, parameters, { cwd });
  } catch (cause) {
    const { code, stdout } = cause as { code?: unknown; stdout?: string };
    const reason = code === 'ENOENT' ? 'was not found' : `failed:\n${stdout}`;
    throw new Error(`The local broker needs JDK 17 or newer and Maven, and ${command} ${reason}`, { cause });
  }
}

export async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, HOST));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}
