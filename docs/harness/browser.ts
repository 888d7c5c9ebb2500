const NEVER = new Promise(() => undefined);

/** Pages of one site, which share storage and locks. The Angular example tests the same scheme in real Chromium. */
export class Browser {
  readonly storage: Record<string, string> = {};
  private readonly windows = new Set<EventTarget>();
  private readonly lockQueues = new Map<string, Promise<unknown>>();

  constructor(private readonly fetch) {}

  open() {
    const window = new EventTarget();
    const document = { hidden: false };
    const isAlive = () => this.windows.has(window);
    let kill;
    const death = new Promise((resolve) => (kill = resolve));
    this.windows.add(window);

    // A page that has gone still has timers here, so it is cut off from all that others can see.
    const write = (key: string, change: () => void) => {
      if (!isAlive()) return;
      change();
      const others = [...this.windows].filter((each) => each !== window);
      setTimeout(() => others.forEach((each) => each.dispatchEvent(Object.assign(new Event('storage'), { key }))));
    };
    const methods = {
      getItem: (key) => this.storage[key] ?? null,
      setItem: (key, text) => write(key, () => (this.storage[key] = text)),
      removeItem: (key) => write(key, () => Reflect.deleteProperty(this.storage, key)),
    };
    const localStorage = new Proxy(this.storage, { get: (_storage, name) => methods[name] });

    const request = (name: string, { signal }, hold) => {
      const turn = Promise.resolve(this.lockQueues.get(name)).then(() =>
        signal.aborted || !isAlive() ? undefined : Promise.race([hold(), death]),
      );
      this.lockQueues.set(name, turn);
      return turn;
    };
    const fetch = (...parts) => (isAlive() ? this.fetch(...parts) : NEVER);

    const crash = () => {
      this.windows.delete(window);
      kill();
    };
    const leave = () => {
      document.hidden = true;
      for (const type of ['pagehide', 'visibilitychange']) window.dispatchEvent(new Event(type));
      crash();
    };
    return { globals: { window, document, localStorage, navigator: { locks: { request } }, fetch }, leave, crash };
  }
}
