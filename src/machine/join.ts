import { toKey } from '../input/key.js';
import { checkSided, type JoinElement, type SideName, sideOf, valueOf } from '../input/side.js';
import { type Tie, toTie } from '../input/tie.js';
import type { Watermarking } from '../kernel/watermarking.js';
import type { KeyedLogic } from '../logics/keyed/joining.js';
import { keyedLogic } from '../logics/keyed/logic.js';
import type { Rule } from '../logics/keyed/rule.js';
import { checkFunction, checkOptions, refuse } from '../options/checks.js';
import { isObject } from '../options/show.js';
import type { JointTime } from '../watermarks/sides/joint-time.js';
import { twoSided } from '../watermarks/sides/watermarking.js';
import type { WatermarkStrategy } from '../watermarks/strategy.js';
import type { Blueprint } from './blueprint.js';
import type { KeyedOptions } from './keyed.js';
import { ordered } from './order.js';
import { checkSettings } from './settings.js';
import { type Machine, machineOf } from './step.js';

const SIDE_OPTIONS = ['timestamp', 'key', 'thenBy', 'distinctBy'] as const;

/** How to read the elements of one side. */
export type JoinSide<T, K> = Pick<KeyedOptions<T, K>, (typeof SIDE_OPTIONS)[number]>;

/** Until TypeScript has inferred the sides, it takes their union to be `never`, and would give that to a strategy. */
type EitherSide<L, R> = [L | R] extends [never] ? unknown : L | R;

/** Options of both joins. */
export interface JoinOptions<L, R, K> extends Pick<
  KeyedOptions<JoinElement<L, R>, K>,
  'onInvalid' | 'inspect' | 'limits'
> {
  readonly left: JoinSide<L, K>;
  /** It has a `key` if the left side does, and of the same type. */
  readonly right: JoinSide<R, NoInfer<K>> & NoInfer<undefined extends K ? unknown : { readonly key: unknown }>;
  /** Gives each side a watermark of its own. The slower counts. */
  readonly watermark?: WatermarkStrategy<NoInfer<EitherSide<L, R>>>;
}

export const JOIN_OPTIONS = ['left', 'right', 'watermark', 'onInvalid', 'inspect', 'limits'];

/** One kind of join. */
export interface JoinKind {
  readonly options: readonly string[];
  readonly ruleOf: (caller: string, options: never, tieOf: (element: unknown) => Tie) => Rule;
  /** Says when the rule gets an element. */
  readonly timing: (logic: KeyedLogic) => KeyedLogic;
  readonly jointTime: (idleAfter: number) => JointTime;
}

type Sides = Record<SideName, JoinSide<unknown, unknown>>;

function checkSide(caller: string, name: SideName, side: JoinSide<unknown, unknown>): JoinSide<unknown, unknown> {
  if (!isObject(side))
    refuse(caller, name, side, 'pass an object such as { timestamp: (e) => e.at, key: (e) => e.id }');
  checkOptions(`${caller} ${name}`, side, SIDE_OPTIONS);
  for (const option of SIDE_OPTIONS)
    if (option === 'timestamp' || side[option] !== undefined) checkFunction(caller, `${name}.${option}`, side[option]);
  return { ...side };
}

/** Makes the callbacks of one stream, whose elements are `{ left }` and `{ right }`, from those of the sides. */
function asOneStream(caller: string, given: Sides): JoinSide<unknown, unknown> & { thenBy: (element: unknown) => Tie } {
  const left = checkSide(caller, 'left', given.left);
  const right = checkSide(caller, 'right', given.right);
  if (!left.key !== !right.key)
    refuse(caller, left.key ? 'right.key' : 'left.key', undefined, 'give both sides a key, or neither');
  const readerOf = (element: unknown): Sides[SideName] => (sideOf(element) === 'left' ? left : right);

  /** The two sides may use the same ids. */
  function distinctBy(element: unknown): string | undefined {
    const id = toKey(caller, 'id', readerOf(element).distinctBy?.(valueOf(element))) as Tie | null | undefined;
    return id === undefined || id === null ? undefined : [sideOf(element), typeof id, String(id)].join(' ');
  }

  return {
    timestamp(element) {
      checkSided(caller, element);
      return readerOf(element).timestamp(valueOf(element));
    },
    key: (element) => readerOf(element).key?.(valueOf(element)),
    thenBy(element) {
      const { thenBy } = readerOf(element);
      return thenBy ? toTie(caller, thenBy(valueOf(element))) : 0;
    },
    ...((left.distinctBy ?? right.distinctBy) && { distinctBy }),
  };
}

export function joinBlueprint(caller: string, kind: JoinKind, options: object): Blueprint {
  const stream = asOneStream(caller, options as Sides);
  const checked = checkSettings(caller, 'event', { ...options, ...stream });
  const settings = { ...checked, watermark: twoSided(checked.watermark as Watermarking, kind.jointTime) };
  const logic = kind.timing(keyedLogic(kind.ruleOf(caller, options as never, stream.thenBy), stream.distinctBy));
  return ordered<Blueprint>(
    { settings, build: (blueprint, collections) => ({ logic, collections, ...blueprint.settings }) },
    stream.thenBy,
  );
}

export function joinMachine<T, K, Out>(caller: string, kind: JoinKind, options: object): Machine<T, K, Out> {
  checkOptions(caller, options, [...kind.options, ...JOIN_OPTIONS]);
  return machineOf(joinBlueprint(caller, kind, options));
}
