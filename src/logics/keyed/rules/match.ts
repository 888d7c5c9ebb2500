import type { Settings } from '../../../kernel/config.js';
import { checkLimit } from '../../../kernel/limits.js';
import type { Rule, RuleContext } from '../rule.js';
import type { CheckedPattern, MatchStep, Outcome } from './pattern.js';

/** Snapshots hold this, so every later release must read it. */
interface Attempt {
  /** The timestamp of its first element. */
  readonly start: number;
  readonly elements: readonly unknown[];
}

/** A key's open attempts, oldest first. */
type Attempts = readonly Attempt[];

const NONE: readonly never[] = Object.freeze([]);

const elementsIn = (attempts: Attempts): number => attempts.reduce((sum, { elements }) => sum + elements.length, 0);

export function matchRule(
  settings: Settings,
  { steps, within, unless, again, outcomes }: CheckedPattern,
): Rule<Attempts> {
  const isAlone = again === 'ignore' || again === 'restart';
  const meetsNextStep = (element: unknown, soFar: readonly unknown[]): boolean =>
    (steps[soFar.length] as MatchStep<unknown>)(element, soFar);
  const deadlineOf = ({ start }: Attempt): number => start + within;

  function report({ key, time, emit }: RuleContext, outcome: Outcome, elements: readonly unknown[]): void {
    if (outcomes.has(outcome))
      emit({ key, time, outcome, elements: elements.slice() }, outcome === 'advanced' ? 1 : elements.length);
  }

  function endAll(attempts: Attempts, outcome: Outcome, context: RuleContext): void {
    for (const { elements } of attempts) report(context, outcome, elements);
  }

  /** Advances or cancels each attempt, and gives those still open. `takes` says which the element advances. */
  function advance(attempts: Attempts, takes: readonly boolean[], element: unknown, context: RuleContext): Attempts {
    const open: Attempt[] = [];
    attempts.forEach((attempt, at) => {
      if (takes[at]) {
        const elements = [...attempt.elements, element];
        const isMatch = elements.length === steps.length;
        report(context, isMatch ? 'matched' : 'advanced', elements);
        if (!isMatch) open.push({ start: attempt.start, elements });
      } else if (unless?.(element, attempt.elements)) report(context, 'cancelled', attempt.elements);
      else open.push(attempt);
    });
    return open;
  }

  function start(open: Attempts, element: unknown, context: RuleContext): Attempts {
    if (again === 'ignore' && open.length) return open;
    if (again === 'restart') endAll(open, 'superseded', context);
    else checkLimit(settings, 'attemptsPerKey', open.length + 1);
    const attempt = { start: context.time, elements: [element] };
    report(context, 'advanced', attempt.elements);
    return again === 'restart' ? [attempt] : [...open, attempt];
  }

  return {
    name: `match(${steps.length} steps)`,
    onElement(before = [], element, context) {
      const takes = before.map(({ elements }) => meetsNextStep(element, elements));
      const winner =
        again === 'race' && before.find(({ elements }, at) => takes[at] && elements.length + 1 === steps.length);
      if (winner) {
        report(context, 'matched', [...winner.elements, element]);
        endAll(
          before.filter((attempt) => attempt !== winner),
          'superseded',
          context,
        );
        return undefined;
      }
      const isTaken = takes.includes(true);
      // Most elements change nothing, and the garbage collector is slow to take a list that a key has held.
      let open = isTaken || unless ? advance(before, takes, element, context) : before;
      if (!(isAlone && isTaken) && meetsNextStep(element, NONE)) open = start(open, element, context);
      return open.length ? open : undefined;
    },
    deadline: (attempts) => deadlineOf(attempts[0] as Attempt),
    onDeadline(attempts, context) {
      const firstOpen = attempts.findIndex((attempt) => deadlineOf(attempt) > context.time);
      endAll(firstOpen < 0 ? attempts : attempts.slice(0, firstOpen), 'timedOut', context);
      return firstOpen < 0 ? undefined : attempts.slice(firstOpen);
    },
    onEnd: (attempts, context) => endAll(attempts, 'unfinished', context),
    held: elementsIn,
    unfired: (attempts) => ({
      start: (attempts[0] as Attempt).start,
      end: deadlineOf(attempts.at(-1) as Attempt),
      count: elementsIn(attempts),
    }),
  };
}
