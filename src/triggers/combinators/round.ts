import type { TimeDomain } from '../../time/domain.js';
import { type Answer, flushDecision, isClosing, timerDecision } from '../decision.js';
import type { TimerCommand } from '../timers.js';
import type { Decision, ElementContext, Trigger, TriggerContext } from '../trigger.js';
import { sumResults, type TriggerResult } from '../trigger-result.js';
import type { Child, Children, Family, Member, Results } from './family.js';
import { holds, inOrderOfSetting, isEmpty, NO_TIMERS, type TimerSet, withoutTimer, withTimer } from './timer-set.js';

function replaced<V>(list: readonly V[], index: number, value: V): readonly V[] {
  const copy = list.slice();
  copy[index] = value;
  return copy;
}

/**
 * One callback of a combinator: it puts questions to the children, and gathers what they change into one answer.
 * It runs for every element, so it makes nothing until a child changes, and shares the children that do not.
 */
export class Round<T> {
  private commands: TimerCommand[] | undefined;
  private close: true | undefined;

  constructor(
    private readonly family: Family<T>,
    public children: Children,
    private readonly context: TriggerContext,
  ) {}

  /** Starts from the merge of the children of one or more sessions, whose timers have gone. */
  static merging<T>(family: Family<T>, sessions: readonly Children[], context: TriggerContext): Round<T> {
    const earliest = (sessions[0] ?? family.initial).map((child) =>
      isEmpty(child.timers) ? child : { state: child.state, timers: NO_TIMERS },
    );
    const round = new Round(family, earliest, context);
    family.members.forEach(({ trigger }, index) => {
      const states = sessions.map((children) => children[index]?.state);
      round.hear(index, trigger.onMerge?.(states, context) ?? 'CONTINUE');
    });
    return round;
  }

  element(index: number, element: T): TriggerResult {
    const { trigger, sleepsOnTimer } = this.member(index);
    const { state, timers } = this.child(index);
    if (sleepsOnTimer && !isEmpty(timers)) return 'CONTINUE';
    return this.hear(index, trigger.onElement(state, element, this.context as ElementContext));
  }

  /** Gives `family.silence` itself if no child asks for anything. */
  elementToAll(element: T): Results {
    let results = this.family.silence;
    for (let index = 0; index < results.length; index++) {
      const result = this.element(index, element);
      if (result !== 'CONTINUE') results = replaced(results, index, result);
    }
    return results;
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
    return this.family.members.map(({ trigger }, index) =>
      this.hear(index, flushDecision(trigger, this.child(index).state, this.context)),
    );
  }

  /** Takes a child back to its initial state, with no timers. */
  reset(index: number): void {
    for (const { domain, time } of inOrderOfSetting(this.child(index).timers)) {
      this.passOn(index, { type: 'delete', domain, time });
    }
    this.change(index, this.member(index).trigger.initial, NO_TIMERS);
  }

  answer<S>(state: S, result: TriggerResult = 'CONTINUE'): Answer<S> {
    return { state, result, timers: this.commands, close: this.close };
  }

  private member(index: number): Member<T> {
    return this.family.members[index] as Member<T>;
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

/** For a combinator whose state is just its children's: the callbacks that go to every child alike. */
export function relayedHooks<T>(family: Family<T>): Omit<Trigger<T, Children>, 'onElement'> {
  return {
    initial: family.initial,
    onMerge(sessions, context) {
      const round = Round.merging(family, sessions, context);
      return round.answer(round.children);
    },
    onFire(children, context) {
      const round = new Round(family, children, context);
      round.allFired();
      return round.answer(round.children);
    },
    onFlush(children, context) {
      const round = new Round(family, children, context);
      const result = round.flush().reduce(sumResults);
      return round.answer(round.children, result);
    },
    clear: family.clear,
  };
}
