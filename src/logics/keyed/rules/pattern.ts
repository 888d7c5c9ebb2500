import { checkCallbacks, checkFunction, refuse, requireChoice } from '../../../options/checks.js';
import { type Duration, toMillis } from '../../../options/duration.js';
import { isList } from '../../../options/show.js';

const OUTCOMES = ['advanced', 'matched', 'timedOut', 'cancelled', 'superseded', 'unfinished'] as const;
const AGAIN = ['overlap', 'race', 'ignore', 'restart'] as const;

/** What became of an attempt. */
export type Outcome = (typeof OUTCOMES)[number];

/** Says whether an element meets a step, given those that the attempt has taken. */
export type MatchStep<T> = (element: T, elementsSoFar: readonly T[]) => boolean;

/** What to look for among a key's elements. */
export interface Pattern<T, Steps = readonly MatchStep<T>[], O extends Outcome = Outcome> {
  /** At least two. An element that meets the first starts an attempt, which takes the first to meet each of the others. */
  readonly steps: Steps;
  /** An attempt times out this long after its first element. */
  readonly within: Duration;
  /** Cancels an attempt, unless the element meets its next step. */
  readonly unless?: MatchStep<T>;
  /** What an element that meets the first step does while attempts are open. Default `'overlap'`: it starts another. */
  readonly again?: (typeof AGAIN)[number];
  /** The outcomes to emit. Default `['matched']`. */
  readonly outcomes?: readonly O[];
}

/** The type that a step lets through. */
type Met<T, Step> = Step extends ((element: T, elementsSoFar: never) => element is infer Narrow extends T) ? Narrow : T;

type First<T, Steps> = Steps extends readonly [infer Step, ...unknown[]] ? Met<T, Step> : T;

/** One outcome of one attempt, with the elements that it has taken. */
export type Match<K, T, O extends Outcome = Outcome, Steps = readonly MatchStep<T>[]> = O extends unknown
  ? {
      readonly key: K;
      /** The event time at which the outcome was decided. */
      readonly time: number;
      readonly outcome: O;
      readonly elements: O extends 'matched'
        ? Steps extends readonly [infer Step, ...infer Rest]
          ? readonly [Met<T, Step>, ...{ [At in keyof Rest]: Met<T, Rest[At]> }]
          : readonly [T, T, ...T[]]
        : readonly [First<T, Steps>, ...T[]];
    }
  : never;

export const PATTERN_OPTIONS = ['steps', 'within', 'unless', 'again', 'outcomes'];

export interface CheckedPattern {
  readonly steps: readonly MatchStep<unknown>[];
  readonly within: number;
  readonly unless: MatchStep<unknown> | undefined;
  readonly again: (typeof AGAIN)[number];
  readonly outcomes: ReadonlySet<Outcome>;
}

export function checkPattern(caller: string, pattern: Pattern<unknown>): CheckedPattern {
  const { steps, unless, again = 'overlap', outcomes = ['matched'] } = pattern;
  if (!isList(steps) || steps.length < 2)
    refuse(caller, 'steps', steps, 'pass an array of two or more functions, such as [isOrder, isPayment]');
  for (const [at, step] of steps.entries()) checkFunction(caller, `steps[${at}]`, step);
  checkCallbacks(caller, pattern, ['unless']);
  requireChoice(caller, 'again', again, AGAIN);
  if (!isList(outcomes) || !outcomes.length)
    refuse(caller, 'outcomes', outcomes, "pass an array such as ['matched', 'timedOut']");
  for (const outcome of outcomes) requireChoice(caller, 'one of outcomes', outcome, OUTCOMES);
  return {
    steps: [...steps],
    within: toMillis(caller, 'within', pattern.within),
    unless,
    again,
    outcomes: new Set(outcomes),
  };
}
