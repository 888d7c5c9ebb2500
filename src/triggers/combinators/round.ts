import { type Answer, flushDecision, isClosing, readDecision, timerDecision } from '../decision.js';
import type { TimeDomain } from '../../time/domain.js';
import type { TimerCommand } from '../timers.js';
import type { Decision, ElementContext, Trigger, TriggerContext } from '../trigger.js';
import type { TriggerResult } from '../trigger-result.js';

interface Timer {
  readonly domain: TimeDomain;
  readonly time: number;
}

/** One child's share of a combinator's state. The window has a timer for as long as any child has. */
export interface Child {
  readonly state: unknown;
  readonly timers: readonly Timer[];
}

export type Children = readonly Child[];

const holds = ({ timers }: Child, { domain, time }: Timer): boolean =>
  timers.some((timer) => timer.time === time && timer.domain === domain);

const without = ({ state, timers }: Child, { domain, time }: Timer): Child => ({
  state,
  timers: timers.filter((timer) => timer.time !== time || timer.domain !== domain),
});

/** One callback of a combinator: it puts questions to the children, and gathers what they change into one answer. */
export class Round<T> {
  private readonly commands: TimerCommand[] = [];
  private closes = false;

  constructor(
    private readonly triggers: readonly Trigger<T>[],
    public children: Children,
    private readonly context: TriggerContext,
  ) {}

  element(index: number, element: T): TriggerResult {
    const { state } = this.child(index);
    return this.hear(index, this.trigger(index).onElement(state, element, this.context as ElementContext));
  }

  /** Gives the timer to the children that set it, or the closing timer to all. The others answer CONTINUE. */
  timer(domain: TimeDomain, time: number): TriggerResult[] {
    const timer = { domain, time };
    const before = this.children;
    this.children = before.map((child) => without(child, timer));
    return before.map((child, index) =>
      holds(child, timer) || isClosing(domain, time, this.context)
        ? this.hear(index, timerDecision(this.trigger(index), child.state, domain, time, this.context))
        : 'CONTINUE',
    );
  }

  fired(index: number): void {
    this.hear(index, this.trigger(index).onFire?.(this.child(index).state, this.context) ?? 'CONTINUE');
  }

  allFired(): void {
    for (const index of this.triggers.keys()) this.fired(index);
  }

  flush(): TriggerResult[] {
    return this.triggers.map((trigger, index) =>
      this.hear(index, flushDecision(trigger, this.child(index).state, this.context)),
    );
  }

  /** Replaces the children with the merge of those of several sessions, whose timers have gone. */
  merge(sessions: readonly Children[]): this {
    this.children = (sessions[0] ?? []).map(({ state }) => ({ state, timers: [] }));
    this.triggers.forEach((trigger, index) => {
      const states = sessions.map((children) => children[index]?.state);
      this.hear(index, trigger.onMerge?.(states, this.context) ?? 'CONTINUE');
    });
    return this;
  }

  /** Takes a child back to its initial state, with no timers. */
  reset(index: number): void {
    const timers = this.child(index).timers.map((timer): TimerCommand => ({ type: 'delete', ...timer }));
    this.hear(index, { state: this.trigger(index).initial, timers });
  }

  answer<S>(state: S, result: TriggerResult = 'CONTINUE'): Answer<S> {
    return { state, result, timers: this.commands, close: this.closes || undefined };
  }

  private trigger(index: number): Trigger<T> {
    return this.triggers[index] as Trigger<T>;
  }

  private child(index: number): Child {
    return this.children[index] as Child;
  }

  private hear(index: number, decision: Decision<unknown>): TriggerResult {
    if (decision === 'CONTINUE') return decision;
    const answer = readDecision(this.trigger(index), decision);
    let child = this.child(index);
    if ('state' in answer) child = { state: answer.state, timers: child.timers };
    for (const command of answer.timers ?? []) {
      const registers = command.type === 'register';
      if (registers === holds(child, command)) continue;
      const { domain, time } = command;
      child = registers ? { state: child.state, timers: [...child.timers, { domain, time }] } : without(child, command);
      if (!this.children.some((other, at) => at !== index && holds(other, command))) this.commands.push(command);
    }
    const children = this.children.slice();
    children[index] = child;
    this.children = children;
    if (answer.close) this.closes = true;
    return answer.result ?? 'CONTINUE';
  }
}
