import { Scope } from '../driver/scope.js';

const emitting = /* @__PURE__ */ new Scope<Stage>('emitting');
const subscribing = /* @__PURE__ */ new Scope<Stage>('subscribing to save');

const NOT_TOGETHER =
  'withSnapshots: two stages have something asynchronous between them, so they cannot be saved together, and a kill can ' +
  'lose a pane. Remove it, or feed each stage from the source itself.';

/**
 * Saves the stages of a pipe together. Say that minutes feed hours, and a minute has fired. If the minutes alone were
 * saved now, a kill would lose it; if the hours alone, it would count twice. So whichever of them is to save, the hours
 * do and then the minutes. The two are linked from the time that one takes the other's output, until the later saves.
 */
export class Stage {
  private readonly earlier = new Set<Stage>();
  private readonly later = new Set<Stage>();
  /** The stage that subscribed to this one. */
  private readonly reader = subscribing.current();
  /** `'pending'` once an earlier stage has emitted, until this one takes an element. Only the first is looked at. */
  private handover: 'none' | 'pending' | 'seen' = 'none';
  private isStopped = false;
  private hasFailed = false;

  constructor(
    /** Saves at once, or as soon as its step is over. */
    private readonly askToSave: () => void,
    private readonly savesAtStop: boolean,
  ) {}

  subscribe(action: () => void): void {
    subscribing.within(this, action);
  }

  emit(action: () => void): void {
    if (this.reader?.handover === 'none') this.reader.handover = 'pending';
    emitting.within(this, action);
  }

  noteElement(): void {
    const sender = emitting.current();
    if (this.handover === 'pending') {
      this.handover = 'seen';
      if (!sender) console.warn(NOT_TOGETHER);
    }
    if (!sender || sender === this) return;
    this.earlier.add(sender);
    sender.later.add(this);
  }

  /** Says whether this stage may save now. If not, it is asked again once the later ones have saved. */
  saveLaterStages(isLastSave: boolean): boolean {
    for (const stage of this.later) {
      // Stages that feed each other cannot both go second. And one that has gone must not hold this one up for ever.
      if (this.earlier.has(stage) || (stage.isStopped && !isLastSave)) this.later.delete(stage);
      else stage.askToSave();
    }
    // A last save cannot wait for a stage that is only busy.
    return [...this.later].every((stage) => isLastSave && !stage.isStopped && !stage.hasFailed);
  }

  noteFailed(): void {
    this.hasFailed = true;
  }

  noteSaved(): void {
    this.hasFailed = false;
    for (const stage of this.earlier) {
      this.earlier.delete(stage);
      stage.later.delete(this);
      stage.askToSave();
    }
  }

  /** Says whether a last save is due. */
  stop(): boolean {
    this.isStopped = true;
    return this.savesAtStop || [...this.earlier].some((stage) => stage.savesAtStop);
  }
}
