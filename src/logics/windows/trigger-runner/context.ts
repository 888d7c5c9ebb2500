import { processingTime } from '../../../kernel/alarms.js';
import type { TimeDomain } from '../../../time/domain.js';
import { copyWindow, type TimeWindow } from '../../../time/time-window.js';
import type { ElementContext, TriggerTraits } from '../../../triggers/trigger.js';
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
  presentEventTime(): number {
    return presentEventTime(this.run);
  }
}

/** Only `onElement` has a timestamp, but one shape for all contexts keeps triggers quick. */
const timestampOf = ({ incoming }: WindowRun, occasion: Occasion): number =>
  (occasion === 'element' ? incoming.timestamp : undefined) as number;

const presentEventTime = ({ config, state }: WindowRun): number =>
  Math.max(state.event.time, config.watermark?.idleness?.reach(state) ?? -Infinity);

const newContext: ContextOf = (run, { key, window }, occasion) => ({
  key,
  window: copyWindow(window),
  watermark: run.state.event.time,
  processingTime: run.state.processing.time,
  timeDomain: run.config.timeDomain,
  endsAt: endsAt(run, window),
  closesAt: typeof occasion === 'number' ? occasion : closesAt(run, window),
  timestamp: timestampOf(run, occasion),
});

const newContextWithLimit: ContextOf = (run, cell, occasion) => ({
  timersPerStep: run.config.limits.timersPerStep,
  presentEventTime: () => presentEventTime(run),
  ...newContext(run, cell, occasion),
});

/**
 * Reading the host's clock costs more than most triggers do, so it waits until one reads `processingTime`. A getter
 * would not do: one on a class is lost by `{ ...context }`, and one on each object costs more than the clock.
 */
const withTimeOnDemand = (run: WindowRun, context: ElementContext): ElementContext =>
  run.needsTime
    ? context
    : new Proxy(context, {
        get: (fields, name) => (name === 'processingTime' ? processingTime(run) : fields[name as keyof ElementContext]),
      });

const lentContext: ContextOf = (run, cell, occasion) => {
  const context = (run.notes.context ??= new LentContext(run, cell, occasion));
  context.cell = cell;
  context.occasion = occasion;
  return context;
};

/** Built-in triggers keep no context, so they can share one. A user's callback gets one of its own. */
export function contextsFor({ sharesContext, catchesUp }: TriggerTraits): ContextOf {
  const build = catchesUp ? newContextWithLimit : newContext;
  return sharesContext ? (run, cell, occasion) => withTimeOnDemand(run, build(run, cell, occasion)) : lentContext;
}
