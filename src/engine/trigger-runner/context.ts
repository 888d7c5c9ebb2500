import type { TimeDomain } from '../../time/domain.js';
import { copyWindow, type TimeWindow } from '../../time/time-window.js';
import type { ElementContext, TriggerTraits } from '../../triggers/trigger.js';
import { closesAt, endsAt } from '../deadlines.js';
import type { Run } from '../run.js';
import type { Cell } from '../state.js';

/** What a trigger is being asked about: an element, the closing of its window at a time, or neither. */
type Occasion = 'element' | number | undefined;

type ContextOf = (run: Run, cell: Cell, occasion?: Occasion) => ElementContext;

/** Works each field out when it is read, since most never are. One serves a whole run, so nobody may keep it. */
class LentContext implements ElementContext {
  constructor(
    private readonly run: Run,
    public cell: Cell,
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
const timestampOf = ({ incoming }: Run, occasion: Occasion): number =>
  (occasion === 'element' ? incoming.timestamp : undefined) as number;

const presentEventTime = ({ config, state }: Run): number =>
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

const lentContext: ContextOf = (run, cell, occasion) => {
  const context = (run.context ??= new LentContext(run, cell, occasion));
  context.cell = cell;
  context.occasion = occasion;
  return context;
};

const NO_CONTEXT = {} as ElementContext;
const noContext: ContextOf = () => NO_CONTEXT;

/** The cheapest context that the trigger cannot tell from a new one, which is nine objects for each element. */
export function contextsFor({ ignoresContext, sharesContext, catchesUp }: TriggerTraits): ContextOf {
  if (sharesContext) return catchesUp ? newContextWithLimit : newContext;
  return ignoresContext ? noContext : lentContext;
}
