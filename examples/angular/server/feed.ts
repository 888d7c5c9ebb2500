import type { Server } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { WebSocket, WebSocketServer } from 'ws';
import type { FeedMessage, ServiceRequest, ShopEvent } from '../shared/protocol';
import { shopEventsAt } from './shop';
import { TICK, type Traffic } from './traffic';

const HISTORY = 305_000;
/** As in most real feeds, a page that resumes gets a little of what it already has. */
const OVERLAP = 1000;
/** A browser handles a message in one task, so history comes in small ones. */
const TICKS_PER_MESSAGE = 3;

async function stream(socket: WebSocket, traffic: Traffic, since: number): Promise<void> {
  const resumeAt = Math.floor(Math.min(since, traffic.position) / TICK) * TICK - OVERLAP;
  let position = Math.max(resumeAt, traffic.position - HISTORY);
  let isLive = false;

  while (socket.readyState === WebSocket.OPEN) {
    const newest = traffic.position;
    const end = Math.min(newest, position + TICKS_PER_MESSAGE * TICK);
    const [requests, shop]: [ServiceRequest[], ShopEvent[]] = [[], []];
    while (position < end) {
      position += TICK;
      requests.push(...traffic.requestsAt(position));
      shop.push(...shopEventsAt(position));
    }
    isLive ||= position >= newest;

    const message: FeedMessage = { requests, shop, position, isLive, stopped: traffic.stopped };
    await new Promise((sent) => socket.send(JSON.stringify(message), sent));
    await sleep(position >= newest ? TICK : 0);
  }
}

/** Serves `/feed`: history, or the backlog from `?since=`, and then live requests. */
export function serveFeed(server: Server, traffic: Traffic): WebSocketServer {
  return new WebSocketServer({ server, path: '/feed' }).on('connection', (socket, request) => {
    const since = Number(new URLSearchParams(request.url?.split('?')[1]).get('since')) || 0;
    socket.on('error', console.error);
    void stream(socket, traffic, since);
  });
}
