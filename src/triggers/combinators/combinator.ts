import { warningsOf } from '../../options/traits.js';
import type { TimeDomain } from '../../time/domain.js';
import { type LongDecision, changesOnlyState, onEitherClock } from '../decision.js';
import { builtIn } from '../define.js';
import { samePlainData } from '../plain-data.js';
import type { Child, CombinatorState, Trigger, TriggerContext } from '../trigger.js';
import { sumResults, type TriggerResult } from '../trigger-result.js';
import { familyTraits, hasTimer, isAtRest, isWaiting, type Member, memberOf } from './family.js';
import { Round } from './round.js';
import { listed } from './stored-timers.js';

/** What sets one combinator apart from the others. */
export interface Rules<T, Memo> {
  readonly name: string;
  readonly warnings?: readonly string[];
  /** What it remembers beside its children: the stored name, and the value whenever it starts over. */
  readonly memo?: { readonly name: string; readonly blank: Memo };
  /** An element is for `active` alone while those in `waiting` wait. Default: the first that never waits, and the rest. */
  readonly solo?: { readonly active: number; readonly waiting: readonly number[] };
  /** If every child that it asks answers CONTINUE, so must it, and a second such element must leave the memo alone. */
  readonly onElement: (round: Round<T, Memo>, element: T) => TriggerResult;
  readonly onTimer: (round: Round<T, Memo>, domain: TimeDomain, time: number) => TriggerResult;
  /** The children have been merged, and the memo is blank. */
  readonly onMerge?: (round: Round<T, Memo>, memos: readonly Memo[]) => void;
  /** Default: the sum of the children's results. */
  readonly onFlush?: (results: readonly TriggerResult[], context: TriggerContext) => TriggerResult;
  /** What it needs to be at rest, besides children at rest and a blank memo. */
  readonly mayRest?: (children: readonly Child[]) => boolean;
}

/** The children alone, or with the memo under its name. */
type Whole = readonly Child[] | CombinatorState;

/**
 * Most elements change one child only. In `anyOf(delayTrigger('5s'), countTrigger(10))` the first sets the delay's timer,
 * and the next eight only raise the count. So the state after the third is `{ solo: 3, rest }`, where `rest` is the whole
 * state as the first left it, and is not copied. The count of 1 in `rest` is out of date.
 */
type State = Whole | { readonly solo: unknown; readonly rest: Whole };

const isSolo = (state: State): state is Exclude<State, Whole> => (state as { rest?: Whole }).rest !== undefined;
const wholeOf = (state: State): Whole => (isSolo(state) ? state.rest : state);

export function combinator<T, Memo = undefined>(triggers: readonly Trigger<T>[], rules: Rules<T, Memo>): Trigger<T> {
  const { memo } = rules;
  const blank = memo?.blank as Memo;
  const members = triggers.map(memberOf);
  // This choice must not hang on a child's options, which may have changed since `solo` was stored.
  const active = rules.solo?.active ?? members.findIndex(({ traits }) => !traits.waitsFor);
  const activeChild = members[active];
  const waiting = rules.solo?.waiting ?? [...members.keys()].filter((index) => index !== active);
  const maySkipOthers = waiting.every((index) => members[index]?.traits.waitsFor !== 'quiet');

  const stateOf = (children: readonly Child[], value: unknown): Whole =>
    memo ? { children, [memo.name]: value } : children;
  const memoOf = (state: State): Memo => (memo && Reflect.get(wholeOf(state), memo.name)) as Memo;

  function childrenOf(state: State): Child[] {
    const whole = wholeOf(state);
    return ('children' in whole ? whole.children : whole).map((child, index) => ({
      state: index === active && isSolo(state) ? state.solo : child.state,
      timers: listed(child.timers),
    }));
  }

  const answerOf = (
    { children, memo, timers, close }: Round<T, Memo>,
    result: TriggerResult = 'CONTINUE',
  ): LongDecision<State> => ({
    state: stateOf(children, memo),
    result,
    timers,
    close,
  });

  function elementRound(state: State, element: T, context: TriggerContext, answer?: LongDecision): LongDecision<State> {
    const round = new Round(members, childrenOf(state), memoOf(state), context, answer && { index: active, answer });
    const result = rules.onElement(round, element);
    const { children, timers, close } = round;
    const waits = (index: number): boolean => isWaiting(members[index] as Member<T>, children[index] as Child, context);
    // With no timer the state may equal `initial`, which is how a global window is forgotten. `solo` would hide that.
    if (!children.some(hasTimer) || !waiting.every(waits)) return answerOf(round, result);
    return { state: { solo: children[active]?.state, rest: stateOf(children, round.memo) }, result, timers, close };
  }

  function plainState(state: State): CombinatorState {
    const children = childrenOf(state);
    return memo ? { children, [memo.name]: memoOf(state) } : { children };
  }

  function rests(state: State): boolean {
    const children = childrenOf(state);
    return (
      members.every((member, index) => isAtRest(member, children[index] as Child)) &&
      samePlainData(memoOf(state), blank) &&
      (rules.mayRest?.(children) ?? true)
    );
  }

  return builtIn<T, State>(
    { ...familyTraits(triggers), isAtRest: rests, plainState, formatVersion: 3 },
    {
      name: rules.name,
      initial: stateOf(
        triggers.map((trigger) => ({ state: trigger.initial, timers: [] })),
        blank,
      ),
      onElement(state, element, context) {
        if (!isSolo(state) || !maySkipOthers) return elementRound(state, element, context);
        if (activeChild === undefined) return 'CONTINUE';
        const decision = activeChild.trigger.onElement(state.solo, element, context);
        if (changesOnlyState(decision))
          return { state: { solo: decision.state, rest: state.rest }, result: 'CONTINUE' };
        return decision === 'CONTINUE' ? decision : elementRound(state, element, context, activeChild.read(decision));
      },
      ...onEitherClock<State>((state, domain, time, context) => {
        const round = new Round(members, childrenOf(state), memoOf(state), context);
        return answerOf(round, rules.onTimer(round, domain, time));
      }),
      onMerge(states, context) {
        const sessions = states.map(childrenOf);
        const withoutTimers = (sessions[0] as Child[]).map(({ state }) => ({ state, timers: [] }));
        const round = new Round(members, withoutTimers, blank, context);
        triggers.forEach((trigger, index) => {
          const own = sessions.map((children) => children[index]?.state);
          round.hear(index, trigger.onMerge?.(own, context) ?? 'CONTINUE');
        });
        rules.onMerge?.(round, states.map(memoOf));
        return answerOf(round);
      },
      onFire(state, context) {
        const round = new Round(members, childrenOf(state), blank, context);
        round.allFired();
        return answerOf(round);
      },
      onFlush(state, context) {
        const round = new Round(members, childrenOf(state), blank, context);
        const results = round.flush();
        return answerOf(round, rules.onFlush?.(results, context) ?? results.reduce(sumResults));
      },
      clear(state, context) {
        childrenOf(state).forEach((child, index) => triggers[index]?.clear?.(child.state, context));
      },
    },
    [...(rules.warnings ?? []), ...triggers.flatMap(warningsOf)],
  );
}
