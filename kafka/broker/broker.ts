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
  /** Kills it, and deletes its data. */
  readonly stop: () => Promise<void>;
}

const HOST = '127.0.0.1';
const here = fileURLToPath(new URL('.', import.meta.url));
const jars = join(here, 'lib');
const JAVA = ['-Xmx512m', '-XX:+UseSerialGC', '-XX:TieredStopAtLevel=1', '-Djava.net.preferIPv4Stack=true'];
const javaArguments = (...rest: string[]): string[] => [...JAVA, '-cp', join(jars, '*'), ...rest];

export async function startBroker(): Promise<Broker> {
  await fetchJars();
  const folder = mkdtempSync(join(tmpdir(), 'kafka-broker-'));
  const config = join(folder, 'server.properties');
  const log = join(folder, 'broker.log');
  const [port = 0, controllerPort = 0] = await freePorts(2);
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
  writeFileSync(config, propertiesFor(port, controllerPort));
  await run(
    'java',
    javaArguments('kafka.tools.StorageTool', 'format', '-t', 'AAAAAAAAQACAAAAAAAAAAQ', '-c', config),
    folder,
  );
  await launch();
  return {
    address: `${HOST}:${port}`,
    restart: () => kill().then(launch),
    async stop() {
      await kill();
      process.off('exit', clearUp).off('SIGINT', exit).off('SIGTERM', exit);
      clearUp();
    },
  };
}

const hasEnded = ({ exitCode, signalCode }: ChildProcess): boolean => exitCode !== null || signalCode !== null;

function propertiesFor(port: number, controllerPort: number): string {
  const listeners = `PLAINTEXT://${HOST}:${port},CONTROLLER://${HOST}:${controllerPort}`;
  return [
    readFileSync(join(here, 'server.properties'), 'utf8'),
    `listeners=${listeners}`,
    `advertised.listeners=${listeners}`,
    `controller.quorum.voters=1@${HOST}:${controllerPort}`,
    'log.dirs=data',
  ].join('\n');
}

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
