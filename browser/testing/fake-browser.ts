import { Observable, Subject, takeUntil } from 'rxjs';
import { outbox } from '../index.js';

/** Runs `action` as if in a page that has these globals. */
function withGlobals(globals: object, action) {
  const before = Object.keys(globals).map((name) => [name, Object.getOwnPropertyDescriptor(globalThis, name)] as const);
  for (const [name, value] of Object.entries(globals)) {
    Object.defineProperty(globalThis, name, { value, configurable: true });
  }
  try {
    return action();
  } finally {
    for (const [name, descriptor] of before) {
      if (descriptor) Object.defineProperty(globalThis, name, descriptor);
      else Reflect.deleteProperty(globalThis, name);
    }
  }
}

/** Pages of one site, which share storage and locks, for tests in virtual time. Others use real Chromium. */
export class Browser {
  readonly storage: Record<string, string> = {};
  /** In characters, for each value. */
  quota = Infinity;
  hasLocks = true;
  private readonly windows = new Set<EventTarget>();
  private readonly lockQueues = new Map<string, Promise<unknown>>();

  open() {
    const window = new EventTarget();
    const document = { hidden: false };
    const crashed$ = new Subject<void>();
    const fire = (type: string) => window.dispatchEvent(new Event(type));
    this.windows.add(window);

    // What a page does once it has gone, no other can see.
    const write = (key: string, change: () => void) => {
      if (!this.windows.has(window)) return;
      change();
      const others = [...this.windows].filter((each) => each !== window);
      setTimeout(() => others.forEach((each) => each.dispatchEvent(Object.assign(new Event('storage'), { key }))));
    };
    const methods = {
      getItem: (key) => this.storage[key] ?? null,
      setItem: (key, text) => {
        if (text.length > this.quota) throw new DOMException('Storage is full', 'QuotaExceededError');
        write(key, () => (this.storage[key] = text));
      },
      removeItem: (key) => write(key, () => Reflect.deleteProperty(this.storage, key)),
    };
    const localStorage = new Proxy(this.storage, { get: (_storage, name) => methods[name] });

    const request = (name: string, { signal }, hold) => {
      const turn = Promise.resolve(this.lockQueues.get(name)).then(() => (signal.aborted ? undefined : hold()));
      this.lockQueues.set(name, turn);
      return turn;
    };
    const globals = { window, document, localStorage, navigator: this.hasLocks ? { locks: { request } } : {} };

    const crash = () => {
      this.windows.delete(window);
      crashed$.next();
    };
    const leave = () => {
      document.hidden = true;
      ['visibilitychange', 'pagehide'].forEach(fire);
      crash();
    };
    /** The real operator, in this page. */
    const inPage = (options) => (events$) => {
      const batches$ = events$.pipe(outbox(options), takeUntil(crashed$));
      return new Observable((subscriber) => withGlobals(globals, () => batches$.subscribe(subscriber)));
    };
    return { globals, outbox: inPage, fire, leave, crash };
  }
}
