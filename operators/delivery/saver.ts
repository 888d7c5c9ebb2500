import type { ObservableInput } from 'rxjs';
import { type Outlet, resumeMachine, type SavingMachine } from '../../src/machine/index.js';
import { HostClock } from '../driver/host-clock.js';
import type { Change, Host, Plan } from '../driver/plan.js';
import { SaveBudget } from './budget.js';
import { fromStored, type OutputQueue, type StoredOutput, toStored, type Waiting } from './queue.js';
import { growingPause } from './retry.js';
import { Stage } from './stages.js';
import { Unsaved } from './unsaved.js';

export interface SaveSettings {
  readonly every: number | undefined;
  readonly on: ObservableInput<unknown> | undefined;
  readonly read: () => string | undefined;
  readonly write: (text: string) => void;
  readonly onSaveError: ((error: unknown) => void) | undefined;
}

export type StartSaver = (
  plan: Plan & { startSender?: unknown },
  host: Host,
  queue: OutputQueue,
  outlet: Outlet,
) => Saver;

/** Decides when one subscription saves its machine and its queue. */
export class Saver {
  readonly machine: SavingMachine;
  readonly stage: Stage;
  /** There is none if reports are to take no account of snapshots. */
  readonly unsaved: Unsaved | undefined;
  private readonly clock: HostClock;
  private readonly budget: SaveBudget;
  /** The machine or, once input is over, an empty one, in which nothing is late. */
  private toSave: SavingMachine;
  private hasChanged = false;
  private hasNewElement = false;
  /** By a signal, by delivery or by another stage. It is made even if the subscription ends first. */
  private isAskedFor = false;
  private failures = 0;
  /** No save is to follow. */
  private isFinished = false;

  constructor(
    private readonly settings: SaveSettings,
    private readonly plan: Parameters<StartSaver>[0],
    private readonly host: Host,
    private readonly queue: OutputQueue,
    private readonly outlet: Outlet,
  ) {
    const hasEvery = settings.every !== undefined;
    this.toSave = this.machine = resumeMachine(plan.blueprint, outlet, settings.read());
    this.unsaved = plan.onDropped && (hasEvery || plan.startSender) ? new Unsaved(plan.blueprint) : undefined;
    this.clock = new HostClock(plan.scheduler, -Infinity, () => this.ask());
    this.budget = new SaveBudget(this.clock);
    this.stage = new Stage(() => this.ask(), hasEvery);
  }

  /** The queue of the snapshot that it started from. */
  restored(): Waiting[] {
    return (this.machine.hostState as { waiting?: StoredOutput[] } | undefined)?.waiting?.map(fromStored) ?? [];
  }

  listen(): void {
    this.host.listen(this.settings.on, () => {
      this.isAskedFor = true;
      this.host.post(() => {
        this.host.catchUp();
        if (!this.host.subscriber.closed) this.save();
      });
    });
  }

  noteElement(key: unknown, timestamp: number): void {
    this.hasNewElement = true;
    this.stage.noteElement();
    this.unsaved?.note(key, timestamp);
  }

  noteChange(change: Change): void {
    const { every } = this.settings;
    if (this.plan.savesOnlyForElements && !this.hasNewElement) return;
    this.hasNewElement = false;
    // A flush may be the page's last act, so what it fires must leave at once.
    if (change === 'flush') this.budget.reset();
    this.budget.noteStep();
    if (every !== undefined && !this.hasChanged) this.saveWithin(every);
    this.hasChanged = true;
  }

  forgetMachine(): void {
    this.toSave = resumeMachine(this.plan.blueprint, this.outlet, undefined);
  }

  /**
   * Says whether the oldest outputs may be sent now. They are saved first, or else a reload could bring the same
   * elements back in their window, to be sent again under another id.
   */
  beforeSend(count: number, isUrgent: boolean): boolean {
    if (this.queue.saved >= count) return true;
    if (isUrgent) this.budget.reset();
    return this.saveWithinBudget() || this.failures > 0;
  }

  /** It saves only after `emit`, so that a later stage has the outputs before this one forgets them. */
  acknowledge(count: number, emit: () => void): void {
    this.isAskedFor = true;
    this.budget.noteAcknowledged(count);
    emit();
    if (!this.host.subscriber.closed) this.saveWithinBudget();
  }

  /** No signal is heard from now on, though outputs still wait. */
  saveBacklog(): void {
    if (this.queue.saved < this.queue.size || this.hasChanged || this.isAskedFor) this.save();
  }

  saveLast(): void {
    if (this.isFinished) return;
    this.isFinished = true;
    this.save();
  }

  /** Makes the last save, if one is due and the state is whole. */
  stop(): void {
    this.clock.wakeBy(undefined);
    const isDue = this.stage.stop() || this.isAskedFor;
    if (isDue && this.machine.isConsistent()) this.saveLast();
  }

  private ask(): void {
    this.isAskedFor = true;
    this.host.post(() => {
      if (this.isAskedFor && !this.isFinished) this.save();
    });
  }

  private saveWithin(delay: number): void {
    if (!this.isFinished && !this.host.subscriber.closed) this.clock.wakeBy(this.clock.now() + delay);
  }

  private saveWithinBudget(): boolean {
    const delay = this.budget.delay();
    this.isAskedFor = true;
    if (delay) this.saveWithin(delay);
    else this.save();
    return !delay;
  }

  private save(): void {
    const { queue, settings } = this;
    const isFree = this.stage.saveLaterStages(this.isFinished);
    this.clock.wakeBy(undefined);
    this.isAskedFor = this.hasChanged = false;
    if (!isFree) return;
    try {
      const text = this.toSave.save(queue.size ? { waiting: queue.oldest().map(toStored) } : undefined);
      if (this.plan.startSender) this.budget.noteSave(text, this.toSave.size());
      settings.write(text);
    } catch (error) {
      this.fail(error);
      return;
    }
    this.failures = 0;
    queue.saved = queue.size;
    this.unsaved?.clear();
    this.stage.noteSaved();
  }

  private fail(error: unknown): void {
    if (!this.settings.onSaveError) {
      this.isFinished = true;
      throw error;
    }
    this.stage.noteFailed();
    this.saveWithin(growingPause(++this.failures));
    this.settings.onSaveError(error);
  }
}
