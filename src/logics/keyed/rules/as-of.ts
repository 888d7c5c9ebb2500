import { sideOf, valueOf } from '../../../input/side.js';
import { compareTies, type Tie } from '../../../input/tie.js';
import { refuse } from '../../../options/checks.js';
import { type Duration, toMillisOrInfinity } from '../../../options/duration.js';
import type { Rule } from '../rule.js';

/** How long a right element stays in force. */
export interface AsOf {
  /** A right element that is older than this counts as none. From 0 to `Infinity`, which keeps one for every key. */
  readonly maxGap: Duration;
}

/** A left element, with the right one that was in force at its time. */
export interface JoinedAsOf<K, L, R> {
  readonly key: K;
  /** The left element's timestamp. */
  readonly time: number;
  readonly left: L;
  readonly right: R | undefined;
}

/** A key's latest right element. Snapshots hold this, so every later release must read it. */
interface InForce {
  readonly value: unknown;
  readonly timestamp: number;
}

export const AS_OF_OPTIONS = ['maxGap'];

export function asOfRule(caller: string, options: Partial<AsOf>, tieOf: (element: unknown) => Tie): Rule<InForce> {
  if (options.maxGap === undefined)
    refuse(caller, 'maxGap', undefined, "say how long a right element stays in force, such as '1m' or Infinity");
  const maxGap = toMillisOrInfinity(caller, 'maxGap', options.maxGap);

  /** Only a late element can be older than the one in force. */
  const isOlder = (element: unknown, time: number, { value, timestamp }: InForce): boolean =>
    (time - timestamp || compareTies(tieOf(element), tieOf({ right: value }))) < 0;

  return {
    name: 'joinAsOf',
    onElement(inForce, element, { key, time, emit }) {
      const value = valueOf(element);
      if (sideOf(element) === 'right')
        return inForce && isOlder(element, time, inForce) ? inForce : { value, timestamp: time };
      emit({ key, time, left: value, right: inForce?.value });
      return inForce;
    },
    deadline: ({ timestamp }) => (maxGap < Infinity ? timestamp + maxGap + 1 : undefined),
    onDeadline: () => undefined,
    held: () => 1,
  };
}
