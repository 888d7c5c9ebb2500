import type { TimeDomain } from '../../time/domain.js';
import { type Answer, changesOnlyState, onEitherClock } from '../decision.js';
import { builtIn } from '../define.js';
import { samePlainData } from '../plain-data.js';
import type { Trigger, TriggerContext } from '../trigger.js';
import { sumResults, type TriggerResult } from '../trigger-result.js';
import {
  type Child,
  type Children,
  familyTraits,
  isAtRest,
  type Member,
  memberOf,
  replaced,
  type Results,
} from './family.js';
import { Round } from './round.js';
import { allowsSolo, type Casting, isSolo, type Solo, usualCasting } from './solo.js';
import { NO_TIMERS } from './timer-set.js';

/** How a combinator's state, which snapshots hold, is made of its children and of what it remembers itself. */
export interface Shape<S, Memo> {
  /** The memo at first, and whenever the combinator starts over. */
  readonly blank: Memo;
  readonly stateOf: (children: Children, memo: Memo) => S;
  readonly childrenOf: (state: S) => Children;
  readonly memoOf: (state: S) => Memo;
}

export const NO_MEMO: Shape<Children, null> = {
  blank: null,
  stateOf: (children) => children,
  childrenOf: (children) => children,
  memoOf: () => null,
};

/** What sets one combinator apart from the others. */
export interface Rules<T, Memo> {
  readonly name: string;
  readonly solo?: Casting;
  /** If every child that it asks answers CONTINUE, so must it, and a second such element must leave the memo alone. */
  readonly onElement: (round: Round<T, Memo>, element: T) => TriggerResult;
  readonly onTimer: (round: Round<T, Memo>, domain: TimeDomain, time: number) => TriggerResult;
  /** The children have been merged, and the memo is blank. */
  readonly onMerge?: (round: Round<T, Memo>, memos: readonly Memo[]) => void;
  /** Default: the sum of the children's answers. */
  readonly onFlush?: (results: Results, context: TriggerContext) => TriggerResult;
  /** What it needs to be at rest, besides children at rest and a blank memo. */
  readonly mayRest?: (children: Children) => boolean;
}

export function combinator<T, S, Memo>(
  triggers: readonly Trigger<T>[],
  shape: Shape<S, Memo>,
  rules: Rules<T, Memo>,
): Trigger<T> {
  type State = S | Solo<S>;
  const { blank, stateOf } = shape;
  const members = triggers.map(memberOf);
  const casting = rules.solo ?? usualCasting(members);
  const soloist = members[casting.soloist] as Member<T>;

  const memoOf = (state: State): Memo => shape.memoOf(isSolo(state) ? state.rest : state);

  function childrenOf(state: State): Children {
    if (!isSolo(state)) return shape.childrenOf(state);
    const children = shape.childrenOf(state.rest);
    const { timers } = children[casting.soloist] as Child;
    return replaced(children, casting.soloist, { state: state.solo, timers });
  }

  const startOver = (children: Children, context: TriggerContext): Round<T, Memo> =>
    new Round(members, children, blank, context);

  const answerOf = (round: Round<T, Memo>, result: TriggerResult = 'CONTINUE'): Answer<State> =>
    round.answer(stateOf(round.children, round.memo), result);

  function elementRound(state: State, element: T, context: TriggerContext, fromSoloist?: Answer): Answer<State> {
    const heard = fromSoloist && { index: casting.soloist, answer: fromSoloist };
    const round = new Round(members, childrenOf(state), memoOf(state), context, heard);
    const result = rules.onElement(round, element);
    const { children, memo } = round;
    if (!allowsSolo(casting, members, children, context)) return answerOf(round, result);
    return round.answer({ solo: children[casting.soloist]?.state, rest: stateOf(children, memo) }, result);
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
    { ...familyTraits(members), isAtRest: rests },
    {
      name: rules.name,
      initial: stateOf(
        triggers.map((trigger) => ({ state: trigger.initial, timers: NO_TIMERS })),
        blank,
      ),
      onElement(state, element, context) {
        if (!isSolo(state)) return elementRound(state, element, context);
        const decision = soloist.trigger.onElement(state.solo, element, context);
        if (changesOnlyState(decision))
          return { state: { solo: decision.state, rest: state.rest }, result: 'CONTINUE' };
        return decision === 'CONTINUE' ? decision : elementRound(state, element, context, soloist.read(decision));
      },
      ...onEitherClock<State>((state, domain, time, context) => {
        const round = new Round(members, childrenOf(state), memoOf(state), context);
        return answerOf(round, rules.onTimer(round, domain, time));
      }),
      onMerge(states, context) {
        const sessions = states.map(childrenOf);
        const round = startOver(sessions[0] as Children, context);
        round.merge(sessions);
        rules.onMerge?.(round, states.map(memoOf));
        return answerOf(round);
      },
      onFire(state, context) {
        const round = startOver(childrenOf(state), context);
        round.allFired();
        return answerOf(round);
      },
      onFlush(state, context) {
        const round = startOver(childrenOf(state), context);
        const results = round.flush();
        return answerOf(round, rules.onFlush?.(results, context) ?? results.reduce(sumResults));
      },
      clear(state, context) {
        childrenOf(state).forEach((child, index) => triggers[index]?.clear?.(child.state, context));
      },
    },
  );
}
