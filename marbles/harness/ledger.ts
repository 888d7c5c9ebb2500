import type { InspectEvent, TimeWindow } from '../../operators/index.js';
import type { OpenWindow, PendingTimer } from './harness.js';

type Entry = OpenWindow<unknown, unknown>;
type Address = Pick<Entry, 'key' | 'window'>;

const isAt = (entry: Entry, key: unknown, { start, end }: TimeWindow): boolean =>
  (entry.key === key || Object.is(entry.key, key)) && entry.window.start === start && entry.window.end === end;

const byDomainAndTime = (a: PendingTimer, b: PendingTimer): number =>
  a.domain.localeCompare(b.domain) || a.time - b.time;

/** The open windows, with their trigger's state and timers. A machine's state is opaque, so this follows along. */
export class Ledger {
  /** Replaced, never changed, so that an earlier list can be kept or put back. */
  windows: readonly Entry[] = [];

  constructor(private readonly initialState: unknown) {}

  follow(event: InspectEvent<unknown, unknown>): void {
    switch (event.type) {
      case 'assigned':
        this.open(event);
        break;
      case 'merged':
        for (const window of event.from) this.remove({ key: event.key, window });
        this.open(event);
        break;
      case 'timerSet': {
        // The closing timer is set before the first element opens the entry, and so is never listed.
        const timer = { domain: event.domain, time: event.time };
        this.update(event, ({ timers }) => ({ timers: [...timers, timer].sort(byDomainAndTime) }));
        break;
      }
      case 'timerDeleted':
        this.removeTimer(event, event);
        break;
      case 'closed':
        this.remove(event);
        break;
    }
  }

  setState(address: Address, state: unknown): void {
    this.update(address, () => ({ state }));
  }

  removeTimer(address: Address, timer: PendingTimer): void {
    this.update(address, ({ timers }) => ({
      timers: timers.filter(({ domain, time }) => domain !== timer.domain || time !== timer.time),
    }));
  }

  private open({ key, window }: Address): void {
    if (this.windows.some((entry) => isAt(entry, key, window))) return;
    const entry = { key, window, state: this.initialState, timers: [] };
    this.windows = [...this.windows, entry].sort((a, b) => a.window.start - b.window.start || 0);
  }

  private update({ key, window }: Address, change: (entry: Entry) => Partial<Entry>): void {
    this.windows = this.windows.map((entry) => (isAt(entry, key, window) ? { ...entry, ...change(entry) } : entry));
  }

  private remove({ key, window }: Address): void {
    this.windows = this.windows.filter((entry) => !isAt(entry, key, window));
  }
}
