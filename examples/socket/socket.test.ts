import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { fileURLToPath } from 'node:url';
import { firstValueFrom, lastValueFrom, tap, toArray, VirtualTimeScheduler } from 'rxjs';
import { describe, expect, it, onTestFinished } from 'vitest';
import { runningSums } from './running-sums.js';
import { socketBytes } from './socket-bytes.js';

async function listen(onConnection?) {
  const server = createServer({ noDelay: true }, onConnection).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return { server, port: server.address().port };
}

async function freePort() {
  const { server, port } = await listen();
  await once(server.close(), 'close');
  return port;
}

/** Sends each chunk only once the one before has been read, so that TCP cannot join them. Chunk n comes at `times[n]`. */
async function exchange(chunks, times = []) {
  const clock = new VirtualTimeScheduler();
  let peer;
  let sent = 0;
  const sendNext = () => (sent < chunks.length ? peer.write(chunks[sent++]) : peer.end());
  const { port } = await listen((socket) => {
    peer = socket;
    sendNext();
  });
  const bytes$ = socketBytes(port).pipe(
    tap(() => {
      clock.frame = times[sent - 1] ?? 0;
      sendNext();
    }),
  );
  const problems = [];
  const panes = await lastValueFrom(runningSums(bytes$, (problem) => problems.push(problem), clock).pipe(toArray()));
  return { sums: panes.map(({ key, window, value }) => `${key} ${window.start} ${value}`), problems };
}

const byteByByte = (bytes) => [...Buffer.from(bytes)].map((byte) => Buffer.of(byte));

describe('running sums from a socket', () => {
  it('starts each key again every five seconds', async () => {
    expect(await exchange(['a,1\n', 'b,5\n', 'a,2\n', 'a,4\n'], [1000, 2000, 3000, 6000])).toEqual({
      sums: ['a 0 1', 'b 0 5', 'a 0 3', 'a 5000 4'],
      problems: [],
    });
  });

  const plain = 'café,1\n🌍,-2.5\ncafé,20\n';
  describe.each([
    ['plain text', plain],
    ['CRLF', plain.replaceAll('\n', '\r\n')],
    ['CR', plain.replaceAll('\n', '\r')],
    ['a byte-order mark', `\uFEFF${plain}`],
    ['UTF-16LE', Buffer.from(`\uFEFF${plain}`, 'utf16le')],
    ['UTF-16BE', Buffer.from(`\uFEFF${plain}`, 'utf16le').swap16()],
    ['blank lines', `\n${plain.replaceAll('\n', '\n \n\n')}`],
    ['padding', ' café ,\t1 \n🌍\u00A0, -2.5\ncafé,20  \n'],
    ['no last newline', plain.trimEnd()],
    ['quoted fields', '"café","1"\n"🌍",-2.5\ncafé,20\n'],
    ['other spellings', 'café,+1.0\n🌍,-.25E1\ncafe\u0301,020\n'],
  ])('%s', (_name, input) => {
    const expected = { sums: ['café 0 1', '🌍 0 -2.5', 'café 0 21'], problems: [] };
    it('in one chunk', async () => expect(await exchange([input])).toEqual(expected));
    it('a byte at a time', async () => expect(await exchange(byteByByte(input))).toEqual(expected));
  });

  it.each([
    ['a 1', 'no comma'],
    ['a;1', 'no comma'],
    ['a;1,5', 'semicolon'],
    ['a,1,5', 'more than one comma'],
    ['a,"1,234"', 'more than one comma'],
    [',1', 'no key'],
    ['"a,1', 'quote'],
    ['\x1B[32ma,1', 'control character'],
    ['a,', 'no number'],
    ['key,number', 'no number'],
    ['a,12kg', 'no number'],
    ['a,1 234', 'no number'],
    ['a,0x10', 'no number'],
    ['a,Infinity', 'no number'],
    ['a,9007199254740993', 'too large'],
    ['caf\xE9,1', 'not UTF-8'],
    ['a\0,\x001\0', 'not UTF-8'],
  ])('reports %j with its line number, and carries on', async (line, cause) => {
    expect(await exchange(byteByByte(Buffer.from(`a,1\r\n\r\n${line}\r\na,2\r\n`, 'latin1')))).toEqual({
      sums: ['a 0 1', 'a 0 3'],
      problems: [expect.stringMatching(new RegExp(`line 3: .*${cause}`))],
    });
  });

  it.each([
    ['a single byte', Buffer.from('a'), 'no comma'],
    ['half a character', Buffer.from('a,1é').subarray(0, -1), 'not UTF-8'],
  ])('reports input that ends after %s', async (_name, bytes, cause) => {
    expect(await exchange([bytes])).toEqual({ sums: [], problems: [expect.stringContaining(cause)] });
  });

  it('completes when the server sends nothing', async () => {
    expect(await exchange([])).toEqual({ sums: [], problems: [] });
  });

  it('disconnects on unsubscribe', async () => {
    let closed;
    const { port } = await listen((socket) => {
      closed = once(socket.resume(), 'close');
      socket.write('a,1\n');
    });
    await firstValueFrom(socketBytes(port));
    expect(await closed).toEqual([false]);
  });

  it('fails when the connection is reset', async () => {
    let peer;
    const { port } = await listen((socket) => (peer = socket).write('a,1\n'));
    const bytes$ = socketBytes(port).pipe(tap(() => peer.resetAndDestroy()));
    await expect(lastValueFrom(bytes$)).rejects.toThrow(`The connection to 127.0.0.1:${port} failed`);
  });
});

describe('the commands', () => {
  function start(script, ...args) {
    const child = spawn(process.execPath, ['--import', 'tsx', `examples/socket/${script}`, ...args.map(String)], {
      cwd: fileURLToPath(new URL('../..', import.meta.url)),
    });
    onTestFinished(() => void child.kill());
    const output = { stdout: '', stderr: '' };
    for (const name of Object.keys(output)) child[name].on('data', (chunk) => (output[name] += chunk));
    return { child, result: once(child, 'close').then(([code]) => ({ code, ...output })) };
  }

  it('prints sums for what the server is given, and complains of a bad line', async () => {
    const port = await freePort();
    const server = start('serve.ts', port);
    server.child.stdin.end('a,1\noops\nb,5\n');
    await once(server.child.stderr, 'data');
    expect(await start('main.ts', port).result).toEqual({
      code: 1,
      stdout: expect.stringMatching(/^\S+Z {2}a = 1\n\S+Z {2}b = 5\n$/),
      stderr: expect.stringContaining('line 2: "oops"'),
    });
    expect((await server.result).code).toBe(0);
  });

  it('says what to do when the connection is refused', async () => {
    const port = await freePort();
    expect(await start('main.ts', port).result).toEqual({
      code: 1,
      stdout: '',
      stderr: expect.stringContaining(`Nothing listens on 127.0.0.1:${port}. Start a server first`),
    });
  });

  it('asks for a port', async () => {
    expect(await start('main.ts', 'many').result).toMatchObject({ code: 2, stderr: expect.stringContaining('Usage') });
  });
});
