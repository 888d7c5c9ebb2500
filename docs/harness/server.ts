import { FEEDS, isOutage, meterLog, requestLog, START, tradeLog } from './events.js';

const TICK = 100;
const PAGE = 1000;
/** How many events a resumed feed sends again. */
const OVERLAP = 10;

const sleep = (millis: number) => new Promise((resolve) => setTimeout(resolve, millis));
const knownBy = (log, time: number) => log.filter(({ knownAt }) => knownAt <= time).map(({ event }) => event);

/** Gives, at each call, what has become known since the last. */
function tail(log, from: number) {
  let position = knownBy(log, from).length;
  return () => {
    const start = position;
    while (log[position]?.knownAt <= Date.now()) position++;
    return log.slice(start, position).map(({ event }) => event);
  };
}

const inLists = (next: () => unknown[]) => () => [next()];

/** History or the backlog in pages, newest first within each, and then live events. */
function resumedFeed(log, after: number) {
  let cursor = Math.max(0, after - OVERLAP);
  return () => {
    const known = knownBy(log, Date.now());
    const events = known.slice(cursor, cursor + PAGE).reverse();
    cursor += events.length;
    return [{ events, cursor, isLive: cursor === known.length, time: Date.now() }];
  };
}

/** The same for readings, with no repeats. */
function meterFeed(cursor: number) {
  return () => {
    const events = [];
    const isKnown = () => meterLog[cursor]?.knownAt <= Date.now();
    while (events.length < PAGE && isKnown()) events.unshift(meterLog[cursor++].event);
    return [{ events, cursor, isLive: !isKnown(), time: Date.now() }];
  };
}

/** example.com, as the manual describes it. Its sockets and its history are down during the outage. */
export class Server {
  readonly openSockets = new Set();
  /** Every batch that reached it, repeats included. */
  readonly batches = [];
  intake: 'up' | 'down' | 'losesAnswers' = 'up';
  /** `/requests` keeps what a client has missed. */
  private readonly queuedRequests = tail(requestLog, START);

  requests = () => knownBy(requestLog, Date.now());
  readings = () => knownBy(meterLog, Date.now());
  trades = () => knownBy(tradeLog, Date.now());

  /** As a server that restarts does. */
  closeSocketsCleanly(): void {
    for (const socket of [...this.openSockets]) {
      socket.close();
      socket.onclose?.({ wasClean: true });
    }
  }

  /** The events of each batch, once. */
  events = () => [...new Map(this.batches.map(({ id, events }) => [id, events])).values()].flat();

  fetch = async (url: string, { body }: { body?: string } = {}) => {
    const { pathname, searchParams } = new URL(url, 'https://example.com');
    if (pathname === '/events') {
      if (this.intake !== 'down') this.batches.push(...JSON.parse(body!));
      await sleep(50);
      return new Response(null, { status: this.intake === 'up' ? 204 : 503 });
    }
    if (pathname !== '/trades') throw new Error(`Nothing is at ${url}.`);
    // It is read after some live trades have been sent, and arrives after more.
    await sleep(1000);
    const trades = this.trades().filter(({ at }) => at >= Number(searchParams.get('since')));
    await sleep(3000);
    return { ok: !isOutage(Date.now()), json: async () => trades };
  };

  private messagesAt({ pathname, searchParams }: URL): () => unknown[] {
    if (pathname in FEEDS) return resumedFeed(FEEDS[pathname], Number(searchParams.get('after')));
    if (pathname === '/meters') return meterFeed(Number(searchParams.get('after')));
    if (pathname === '/trades') return inLists(tail(tradeLog, Date.now()));
    if (pathname === '/requests') return this.queuedRequests;
    throw new Error(`Nothing is at ${pathname}.`);
  }

  readonly WebSocket = socketClass(this.openSockets, (url) => this.messagesAt(url));
}

function socketClass(openSockets: Set<unknown>, messagesAt: (url: URL) => () => unknown[]) {
  return class {
    readyState = 0;
    onopen?(event): void;
    onmessage?(event): void;
    onclose?(event): void;
    private readonly timer;

    constructor(url: string) {
      let next;
      openSockets.add(this);
      this.timer = setInterval(() => {
        if (isOutage(Date.now())) {
          this.close();
          this.onclose?.({ wasClean: false });
        } else if (next) {
          for (const message of next()) this.onmessage?.({ data: JSON.stringify(message) });
        } else {
          next = messagesAt(new URL(url));
          this.readyState = 1;
          this.onopen?.({});
        }
      }, TICK);
    }

    close(): void {
      this.readyState = 3;
      openSockets.delete(this);
      clearInterval(this.timer);
    }
  };
}
