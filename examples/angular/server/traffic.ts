import { MAX_DELAY, type ServiceRequest, SERVICES } from '../shared/protocol';

/** Requests reach the server in lots, one for each tick of this many milliseconds. */
export const TICK = 100;

/** Sequence numbers, which start again after a day. */
const firstIdAt = (tick: number): number => ((tick % 86_400_000) / TICK) * 1000;

const weightOf = (rank: number): number => 1 / (rank + 3);
const TOTAL_WEIGHT = SERVICES.reduce((sum, _, rank) => sum + weightOf(rank), 0);

/** Each service swells and ebbs at its own pace, around 1. */
const loadOf = (rank: number, time: number): number =>
  1 + 0.24 * Math.sin(time / (19_000 + 3100 * (rank % 7)) + 2 * rank) + 0.08 * Math.sin(time / (5200 + 700 * rank));

/** Everything slows down for a while, about every three minutes. */
export const slownessAt = (time: number): number =>
  1 + 0.1 * Math.sin(time / 11_000) + 0.7 * Math.sin(time / 57_000) ** 24;

export function seededRandom(seed: number): () => number {
  let state = seed >>> 0;
  return () => (state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0) / 2 ** 32;
}

interface Stop {
  readonly service: string;
  readonly from: number;
  until: number;
}

/** A simulated log. A tick's requests follow from its time, so history takes no memory and outlives a restart. */
export class Traffic {
  private readonly stops: Stop[] = [];

  constructor(
    private readonly perSecond = 2000,
    private readonly clock: () => number = Date.now,
  ) {}

  /** The newest tick. */
  get position(): number {
    return Math.floor(this.clock() / TICK) * TICK;
  }

  get stopped(): string[] {
    return this.stops.filter((stop) => stop.until === Infinity).map((stop) => stop.service);
  }

  setStopped(service: string, isStopped: boolean): void {
    const current = this.stops.find((stop) => stop.service === service && stop.until === Infinity);
    if (isStopped && !current) this.stops.push({ service, from: this.position, until: Infinity });
    if (!isStopped && current) current.until = this.position;
  }

  requestsAt(tick: number): ServiceRequest[] {
    const random = seededRandom(Math.imul(tick / TICK, 2_654_435_761));
    const requests: ServiceRequest[] = [];
    SERVICES.forEach((service, rank) => {
      if (this.stops.some((stop) => stop.service === service && stop.from < tick && tick <= stop.until)) return;
      const expected = ((this.perSecond * TICK) / 1000) * (weightOf(rank) / TOTAL_WEIGHT) * loadOf(rank, tick);
      for (let left = Math.floor(expected + random()); left > 0; left--) {
        requests.push({
          id: firstIdAt(tick) + requests.length,
          at: tick - Math.floor(MAX_DELAY * random() ** 6),
          service,
          latency: Math.round((12 + 4 * (rank % 5) - 35 * Math.log(1 - random())) * slownessAt(tick)),
        });
      }
    });
    return requests;
  }
}
