import { checkFunction } from '../../../options/checks.js';
import { type Duration, toMillis, toMillisOrInfinity } from '../../../options/duration.js';
import type { Rule, RuleContext } from '../rule.js';

/** The condition of an alert. */
export interface AlertCondition<T> {
  /** An element that meets this starts an episode. */
  readonly when: (element: T) => boolean;
  /** The episode fires once this long has passed, if all its elements so far met `when`. Default 0. */
  readonly for?: Duration;
  /** Resolves an episode that has fired. Default: not `when`. */
  readonly until?: (element: T) => boolean;
  /** A longer silence ends an episode, as `'stale'` if it had fired. Default: none does. */
  readonly maxGap?: Duration;
}

/** A change in one key's alert. */
export interface Alert<K, T> {
  readonly key: K;
  /** The event time at which the status changed. */
  readonly time: number;
  /** The timestamp of the episode's first element. */
  readonly since: number;
  readonly status: 'firing' | 'resolved' | 'stale';
  /** The key's latest. */
  readonly element: T;
}

/** Snapshots hold this, so every later release must read it. */
interface Episode {
  readonly since: number;
  readonly hasFired: boolean;
  /** The latest element, and its timestamp. */
  readonly element: unknown;
  readonly last: number;
}

export const ALERT_OPTIONS = ['when', 'for', 'until', 'maxGap'];

export function alertRule(caller: string, condition: AlertCondition<unknown>): Rule<Episode> {
  const { when, until = (element) => !when(element) } = condition;
  checkFunction(caller, 'when', when);
  checkFunction(caller, 'until', until);
  const lasting = toMillis(caller, 'for', condition.for ?? 0, 0);
  const maxGap = toMillisOrInfinity(caller, 'maxGap', condition.maxGap ?? Infinity);

  const firesAt = ({ since, hasFired }: Episode): number => (hasFired ? Infinity : since + lasting);
  const endsAt = ({ last }: Episode): number => last + maxGap;

  function report(
    { key, emit }: RuleContext,
    status: Alert<never, never>['status'],
    time: number,
    { since, element }: Episode,
  ): void {
    emit({ key, time, since, status, element }, 1, time);
  }

  /** Fires if it is due by `time`, of which every element has been seen. */
  function fireBy(time: number, episode: Episode, context: RuleContext): Episode {
    if (firesAt(episode) > Math.min(time, endsAt(episode)) || episode.hasFired) return episode;
    report(context, 'firing', firesAt(episode), episode);
    return { ...episode, hasFired: true };
  }

  return {
    name: 'alert',
    onElement(before, element, context) {
      const { time } = context;
      const episode = { since: before?.since ?? time, hasFired: before?.hasFired ?? false, element, last: time };
      if (!episode.hasFired) return when(element) ? episode : undefined;
      if (!until(element)) return episode;
      report(context, 'resolved', time, episode);
      return undefined;
    },
    // An element in the very millisecond still counts, so the deadline is the one after.
    deadline(episode) {
      const time = Math.min(firesAt(episode), endsAt(episode));
      return time < Infinity ? time + 1 : undefined;
    },
    onDeadline(before, context) {
      const episode = fireBy(context.time - 1, before, context);
      if (endsAt(episode) >= context.time) return episode;
      if (episode.hasFired) report(context, 'stale', endsAt(episode), episode);
      return undefined;
    },
    onEnd: (episode, context) => void fireBy(context.time, episode, context),
    held: () => 1,
  };
}
