/** Registered and global, so that the ESM and CommonJS copies see the same values. */
const SCOPES = /* @__PURE__ */ Symbol.for('rxjs-event-time.scopes');

const shared = globalThis as { [SCOPES]?: Record<string, unknown> };

/** A value that all code can see for the length of one call, however many of the user's operators lie between. */
export class Scope<T> {
  constructor(private readonly name: string) {}

  current(): T | undefined {
    return shared[SCOPES]?.[this.name] as T | undefined;
  }

  within(value: T, action: () => void): void {
    const values = (shared[SCOPES] ??= {});
    const outer = values[this.name];
    values[this.name] = value;
    try {
      action();
    } finally {
      values[this.name] = outer;
    }
  }
}
