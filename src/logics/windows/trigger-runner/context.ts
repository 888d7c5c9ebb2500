import { processingTime } from '../../../kernel/alarms.js';
import { timeAllowed } from '../../../kernel/clocks.js';
import type { Run } from '../../../kernel/run.js';
import type { TimeDomain } from '../../../time/domain.js';
import { copyWindow, type TimeWindow } from '../../../time/time-window.js';
import type { ElementContext } from '../../../triggers/trigger.js';
import { closesAt, endsAt } from '../deadlines.js';
import type { WindowRun } from '../run.js';
import type { WindowCell } from '../state.js';

/** What a trigger is being asked about: an element, the closing of its window at a time, or neither. */
type Occasion = 'element' | number | undefined;

type ContextOf = (run: WindowRun, cell: WindowCell, occasion?: Occasion) => ElementContext;

/** Works each field out when it is read, since most never are. One serves a whole run, so nobody may keep it. */
class LentContext implements ElementContext {
  constructor(
    private readonly run: WindowRun,
    public cell: WindowCell,
    public occasion: Occasion,
  ) {}

  get key(): unknown {
    return this.cell.key;
  }
  get window(): TimeWindow {
    return this.cell.window;
  }
  get watermark(): number {
    return this.run.state.event.time;
  }
  get processingTime(): number {
    return this.run.state.processing.time;
  }
  get timeDomain(): TimeDomain {
    return this.run.config.timeDomain;
  }
  get endsAt(): number {
    return endsAt(this.run, this.cell.window);
  }
  get closesAt(): number {
    return typeof this.occasion === 'number' ? this.occasion : closesAt(this.run, this.cell.window);
  }
  get timestamp(): number {
    return timestampOf(this.run, this.occasion);
  }
  get timersPerStep(): number {
    return this.run.config.limits.timersPerStep;
  }
  get presentEventTime(): number {
    return presentEventTime(this.run);
  }
}

/** Only `onElement` has a timestamp, but one shape for all contexts keeps triggers quick. */
const timestampOf = ({ incoming }: WindowRun, occasion: Occasion): number =>
  (occasion === 'element' ? incoming.timestamp : undefined) as number;

const presentEventTime = (run: Run): number =>
  Math.min(Math.max(timeAllowed(run), run.goal), run.state.firstQueued - 1);

/** For a user's callback, which may keep, copy or change it. Its own properties are those of the manual. */
class OwnContext implements ElementContext {
  readonly #run: WindowRun;
  declare readonly key: unknown;
  declare readonly window: TimeWindow;
  declare readonly watermark: number;
  declare readonly processingTime: number;
  declare readonly timeDomain: TimeDomain;
  declare readonly endsAt: number;
  declare readonly closesAt: number;
  declare readonly timestamp: number;

  constructor(run: WindowRun, { key, window }: WindowCell, occasion: Occasion) {
    this.#run = run;
    this.key = key;
    this.window = copyWindow(window);
    this.watermark = run.state.event.time;
    this.processingTime = run.state.processing.time;
    this.timeDomain = run.config.timeDomain;
    this.endsAt = endsAt(run, window);
    this.closesAt = typeof occasion === 'number' ? occasion : closesAt(run, window);
    this.timestamp = timestampOf(run, occasion);
  }

  get timersPerStep(): number {
    return this.#run.config.limits.timersPerStep;
  }
  get presentEventTime(): number {
    return presentEventTime(this.#run);
  }

  /**
   * Reading the host's clock costs more than most triggers do, so it waits until one reads `processingTime`. A getter
   * would not do: one on a class is lost by `{ ...context }`, and one on each object costs more than the clock.
   */
  static readonly timeOnDemand: ProxyHandler<OwnContext> = {
    get: (context, name: keyof ElementContext) =>
      name === 'processingTime' ? processingTime(context.#run) : context[name],
  };
}

export const ownContext: ContextOf = (run, cell, occasion) => {
  const context = new OwnContext(run, cell, occasion);
  return run.needsTime ? context : new Proxy(context, OwnContext.timeOnDemand);
};

/** Built-in triggers keep no context, so they can share one. */
export const lentContext: ContextOf = (run, cell, occasion) => {
  const context = (run.notes.context ??= new LentContext(run, cell, occasion));
  context.cell = cell;
  context.occasion = occasion;
  return context;
};
