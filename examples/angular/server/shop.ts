import { MAX_DELAY, type ShopEvent } from '../shared/protocol';
import { seededRandom, slownessAt, TICK } from './traffic';

/** A visit starts in each slot of this length, and is over within `LONGEST_VISIT`. */
const SLOT = 500;
const LONGEST_VISIT = 45_000;

/** Many only look, and a few order and then pay late or never. */
function visitAt(start: number, random: () => number): ShopEvent[] {
  const name = (start / SLOT) % 100_000;
  const user = `user-${Math.floor(random() * 2000)}`;
  let at = start;
  const after = (most: number): number => (at += 1 + Math.floor(most * random()));
  const events: ShopEvent[] = [{ id: `view-${name}`, at, type: 'view', user }];
  if (random() > 0.55) return events;
  events.push({ id: `cart-${name}`, at: after(6000), type: 'cart', user });
  if (random() > 0.6) return events;
  events.push({ id: `checkout-${name}`, at: after(6000), type: 'checkout', user });
  const order = { order: `A${name}`, amount: 5 + Math.floor(random() * 195) };
  events.push({ id: `order-${name}`, at: after(500), type: 'order', ...order });
  return random() > 0.97
    ? events
    : [...events, { id: `payment-${name}`, at: after(21_000), type: 'payment', ...order }];
}

/** The checkout is probed every second. The cold room's compressor runs for 25 s in each minute. */
function readingsAt(at: number, random: () => number): ShopEvent[] {
  if (at % 1000) return [];
  const latency = Math.round(120 * slownessAt(at) + 20 * random());
  const watts = Math.round((at % 60_000 < 25_000 ? 2400 : 300) + 200 * random());
  const probe: ShopEvent = { id: `probe-${at}`, at, type: 'probe', latency };
  return random() < 0.5 ? [probe] : [probe, { id: `meter-${at}`, at, type: 'meter', watts }];
}

/** What reaches the server at this tick. As with requests, it follows from the time alone. */
export function shopEventsAt(tick: number): ShopEvent[] {
  const events: ShopEvent[] = [];
  for (let start = Math.floor(tick / SLOT) * SLOT; start > tick - LONGEST_VISIT; start -= SLOT) {
    const random = seededRandom(Math.imul(start / SLOT, 2_654_435_761));
    for (const event of [...visitAt(start, random), ...readingsAt(start, random)]) {
      const arrives = event.at + (MAX_DELAY - TICK) * random() ** 2;
      if (Math.ceil(arrives / TICK) * TICK === tick) events.push(event);
    }
  }
  return events;
}
