import type { TimeDomain } from '../../time/domain.js';
import { type Answer, flushDecision, isClosing, timerDecision } from '../decision.js';
import type { TimerCommand } from '../timers.js';
import type { Decision, ElementContext, TriggerContext } from '../trigger.js';
import type { TriggerResult } from '../trigger-result.js';
import { type Child, type Children, hasTimer, isAsleep, type Member, replaced, type Results } from './family.js';
import { holds, inOrderOfSetting, NO_TIMERS, type TimerSet, withoutTimer, withTimer } from './timer-set.js';

/** One callback of a combinator: it puts questions to the children, and gathers what they change into one answer. */
export class Round<T, Memo> {
  private commands: TimerCommand[] | undefined;
  private close: true | undefined;

  constructor(
    private readonly members: readonly Member<T>[],
    public children: Children,
    /** What the combinator itself remembers. */
    public memo: Memo,
    readonly context: TriggerContext,
    /** A child that has been asked about the element already. */
    private readonly heard?: { readonly index: number; readonly answer: Answer },
  ) {}

  element(index: number, element: T): TriggerResult {
    if (index === this.heard?.index) return this.hear(index, this.heard.answer);
    const member = this.member(index);
    const child = this.child(index);
    if (isAsleep(member, child, this.context)) return 'CONTINUE';
    return this.hear(index, member.trigger.onElement(child.state, element, this.context as ElementContext));
  }

  elementToAll(element: T): Results {
    return this.members.map((_member, index) => this.element(index, element));
  }

  /** Gives the timer to the children that set it, or the closing timer to all. The others answer CONTINUE. */
  timer(domain: TimeDomain, time: number): Results {
    const timer = { domain, time };
    const before = this.children;
    const after = (this.children = before.map((child) =>
      holds(child.timers, timer) ? { state: child.state, timers: withoutTimer(child.timers, timer) } : child,
    ));
    return before.map((child, index) =>
      child !== after[index] || isClosing(domain, time, this.context)
        ? this.hear(index, timerDecision(this.member(index).trigger, child.state, domain, time, this.context))
        : 'CONTINUE',
    );
  }

  fired(index: number): void {
    this.hear(index, this.member(index).trigger.onFire?.(this.child(index).state, this.context) ?? 'CONTINUE');
  }

  allFired(): void {
    for (const index of this.children.keys()) this.fired(index);
  }

  flush(): Results {
    return this.members.map(({ trigger }, index) =>
      this.hear(index, flushDecision(trigger, this.child(index).state, this.context)),
    );
  }

  /** Gives each child the merge of its states in one or more sessions, whose timers have gone. */
  merge(sessions: readonly Children[]): void {
    this.children = this.children.map((child) => (hasTimer(child) ? { state: child.state, timers: NO_TIMERS } : child));
    this.members.forEach(({ trigger }, index) => {
      const states = sessions.map((children) => children[index]?.state);
      this.hear(index, trigger.onMerge?.(states, this.context) ?? 'CONTINUE');
    });
  }

  /** Takes a child back to its initial state, with no timers. */
  reset(index: number): void {
    for (const { domain, time } of inOrderOfSetting(this.child(index).timers)) {
      this.passOn(index, { type: 'delete', domain, time });
    }
    this.change(index, this.member(index).trigger.initial, NO_TIMERS);
  }

  answer<S>(state: S, result: TriggerResult): Answer<S> {
    return { state, result, timers: this.commands, close: this.close };
  }

  private member(index: number): Member<T> {
    return this.members[index] as Member<T>;
  }

  private child(index: number): Child {
    return this.children[index] as Child;
  }

  private hear(index: number, decision: Decision<unknown>): TriggerResult {
    if (decision === 'CONTINUE') return decision;
    const answer = this.member(index).read(decision);
    const { state, timers } = this.child(index);
    this.change(
      index,
      answer.state !== undefined || 'state' in answer ? answer.state : state,
      answer.timers ? this.obey(index, timers, answer.timers) : timers,
    );
    if (answer.close) this.close = true;
    return answer.result ?? 'CONTINUE';
  }

  private change(index: number, state: unknown, timers: TimerSet): void {
    const child = this.child(index);
    if (Object.is(state, child.state) && timers === child.timers) return;
    this.children = replaced(this.children, index, { state, timers });
  }

  private obey(index: number, timers: TimerSet, commands: readonly TimerCommand[]): TimerSet {
    for (const command of commands) {
      const registers = command.type === 'register';
      if (registers === holds(timers, command)) continue;
      timers = registers ? withTimer(timers, command) : withoutTimer(timers, command);
      this.passOn(index, command);
    }
    return timers;
  }

  /** The window's timer changes only if no other child has the same. */
  private passOn(index: number, command: TimerCommand): void {
    if (this.children.some((other, at) => at !== index && holds(other.timers, command))) return;
    (this.commands ??= []).push(command);
  }
}
