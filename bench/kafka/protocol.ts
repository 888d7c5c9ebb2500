export interface Click {
  readonly page: string;
  readonly user: number;
  readonly at: number;
}

/** What a contender's process is started with. It begins at the first message that it gets. */
export interface Orders {
  readonly role: 'worker' | 'reader';
  readonly address: string;
  readonly name: string;
  readonly input: string;
  readonly output: string;
  readonly events: number;
  /** Whether every second click of a page gives an early pane. */
  readonly firesEarly: boolean;
  readonly sessionTimeout: number;
}

export interface Report {
  readonly type: 'ready' | 'first' | 'last' | 'stopped';
  readonly at: number;
  readonly cpuMicros: number;
  /** The most memory that the process has had, in kB. */
  readonly rss: number;
}
