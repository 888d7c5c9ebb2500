import type { TimeDomain } from '../../time/domain.js';
import { type LongDecision, flushDecision, isClosing, timerDecision } from '../decision.js';
import type { Timer, TimerCommand } from '../timers.js';
import type { Child, Decision, ElementContext, TriggerContext } from '../trigger.js';
import type { TriggerResult } from '../trigger-result.js';
import { isWaiting, type Member } from './family.js';

const isSame = (a: Timer, b: Timer): boolean => a.time === b.time && a.domain === b.domain;
const holds = ({ timers }: Child, timer: Timer): boolean => timers.some((held) => isSame(held, timer));

const without = ({ state, timers }: Child, timer: Timer): Child => ({
  state,
  timers: timers.filter((held) => !isSame(held, timer)),
});

/** One callback of a combinator: it puts questions to the children, and gathers what they change. */
export class Round<T, Memo> {
  timers: TimerCommand[] | undefined;
  close: true | undefined;

  constructor(
    private readonly members: readonly Member<T>[],
    /** The list is the round's own. A child is replaced in it, never changed. */
    readonly children: Child[],
    /** What the combinator itself remembers. */
    public memo: Memo,
    readonly context: TriggerContext,
    /** A child that has been asked about the element already. */
    private readonly asked?: { readonly index: number; readonly answer: LongDecision },
  ) {}

  element(index: number, element: T): TriggerResult {
    if (index === this.asked?.index) return this.hear(index, this.asked.answer);
    const member = this.member(index);
    const child = this.child(index);
    if (isWaiting(member, child, this.context)) return 'CONTINUE';
    return this.hear(index, member.trigger.onElement(child.state, element, this.context as ElementContext));
  }

  elementToAll(element: T): TriggerResult[] {
    return this.members.map((_member, index) => this.element(index, element));
  }

  /** Gives the timer to the children that set it, or the closing timer to all. The others answer CONTINUE. */
  timer(domain: TimeDomain, time: number): TriggerResult[] {
    const { children, context } = this;
    const hadIt = children.map((child) => holds(child, { domain, time }));
    for (const [index, had] of hadIt.entries()) if (had) children[index] = without(this.child(index), { domain, time });
    return this.members.map(({ trigger }, index) =>
      hadIt[index] || isClosing(domain, time, context)
        ? this.hear(index, timerDecision(trigger, this.child(index).state, domain, time, context))
        : 'CONTINUE',
    );
  }

  fired(index: number): void {
    this.hear(index, this.member(index).trigger.onFire?.(this.child(index).state, this.context) ?? 'CONTINUE');
  }

  allFired(): void {
    for (const index of this.children.keys()) this.fired(index);
  }

  flush(): TriggerResult[] {
    return this.members.map(({ trigger }, index) =>
      this.hear(index, flushDecision(trigger, this.child(index).state, this.context)),
    );
  }

  /** Takes a child back to its initial state, with no timers. */
  reset(index: number): void {
    const timers = this.child(index).timers.map(({ domain, time }) => ({ type: 'delete' as const, domain, time }));
    this.hear(index, { state: this.member(index).trigger.initial, timers });
  }

  /** Makes the changes that a child has asked for, and gives its result. */
  hear(index: number, decision: Decision<unknown>): TriggerResult {
    if (decision === 'CONTINUE') return decision;
    const answer = this.member(index).read(decision);
    if ('state' in answer) this.children[index] = { state: answer.state, timers: this.child(index).timers };
    if (answer.timers) for (const command of answer.timers) this.obey(index, command);
    if (answer.close) this.close = true;
    return answer.result ?? 'CONTINUE';
  }

  /** The window has a timer for as long as any child has, so only the first to set it and the last to delete it count. */
  private obey(index: number, command: TimerCommand): void {
    const { children } = this;
    const child = this.child(index);
    const { type, domain, time } = command;
    if (holds(child, command) === (type === 'register')) return;
    children[index] =
      type === 'register'
        ? { state: child.state, timers: [...child.timers, { domain, time }] }
        : without(child, command);
    if (!children.some((other, at) => at !== index && holds(other, command))) (this.timers ??= []).push(command);
  }

  private member(index: number): Member<T> {
    return this.members[index] as Member<T>;
  }

  private child(index: number): Child {
    return this.children[index] as Child;
  }
}
