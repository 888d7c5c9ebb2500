import { type Fields, isRecord } from '../malformed.js';

// Version 1's checksum depends on the order of JSON keys, which some stores change. Most of that order can be worked
// out: devalue numbers values as it first meets them, so the keys of new values were in rising order. What is left
// open, the keys of values met before, is tried against the checksum.

/** The orders in which the library wrote its own records, each of which has some of the names of a line. */
const KNOWN_ORDERS = [
  'timeDomain window trigger aggregate watermark processingTime arrivals windows shared lastActivity partitions',
  'unfired triggerState elements accumulator key start end arrival count timers emitted',
  'key start end arrival count elements accumulator unfired triggerState timers emitted',
  'value timestamp arrival',
  'domain time',
  'panes pastEnd shownAs',
  'processingTime watermark',
  'key watermark lastSeen arrival',
  'state timers',
  'children asked hasUnfiredLate',
  'sum count',
];

/** An object with more keys than this is a dictionary, whose orders are too many to try. */
const MOST_KEYS = 64;
/** The first objects of a group hold nearly all the new values, and so nearly all the evidence. */
const MOST_WITNESSES = 100;

type Order = readonly string[];

/** Objects with the same names, held under the same name. They are taken to have had one order. */
interface Group {
  readonly names: Order;
  /** Indexes in the flat form. */
  readonly members: number[];
}

/** The indexes that an entry refers to, each with its key if it has one. */
function referencesIn(entry: unknown): (readonly [name: string | undefined, index: unknown])[] {
  if (isRecord(entry)) return Object.entries(entry);
  if (!Array.isArray(entry)) return [];
  const [tag] = entry as unknown[];
  const isSparse = tag === -7;
  const isView = typeof tag === 'string' && /Array$|View$/.test(tag);
  return entry
    .filter((_, at) => (isSparse ? at > 2 && at % 2 : !isView || at === 1))
    .map((index: unknown) => [undefined, index]);
}

/** For each entry, the index after the last value that was first met inside it. */
function endsOf(flat: readonly unknown[]): number[] {
  const ends = flat.map((_, index) => index + 1);
  for (let index = flat.length - 1; index >= 0; index--) {
    const referred = new Set(referencesIn(flat[index]).map(([, each]) => each));
    let next = index + 1;
    while (next < flat.length && referred.has(next)) next = ends[next] as number;
    ends[index] = next;
  }
  return ends;
}

function groupsOf(flat: readonly unknown[]): Group[] {
  const groups = new Map<string, Group>();
  const heldAs = new Map<unknown, string | undefined>();
  flat.forEach((entry, index) => {
    for (const [name, each] of referencesIn(entry)) if (!heldAs.has(each)) heldAs.set(each, name ?? heldAs.get(index));
    if (!isRecord(entry)) return;
    const names = Object.keys(entry);
    const id = JSON.stringify([heldAs.get(index), names]);
    const group = groups.get(id) ?? { names, members: [] };
    group.members.push(index);
    groups.set(id, group);
  });
  return [...groups.values()];
}

/** At most `limit` orders that fit the numbering. */
function ordersOf({ names, members }: Group, flat: readonly unknown[], ends: number[], limit: number): Order[] {
  const witnesses = members.slice(0, MOST_WITNESSES);
  const indexIn = (member: number, name: string): number => (flat[member] as Fields)[name] as number;
  if (names.length > MOST_KEYS) {
    const [first = 0] = members;
    return [[...names].sort((a, b) => indexIn(first, a) - indexIn(first, b))];
  }

  /** The next unused index in each witness once `name` is written, or nothing if it cannot come yet. */
  function after(unused: number[] | undefined, name: string): number[] | undefined {
    const next = unused?.map((index, at) => {
      const written = indexIn(witnesses[at] as number, name);
      return written < index ? index : written === index ? ends[index] : undefined;
    });
    return next?.every((index) => index !== undefined) ? next : undefined;
  }

  const atStart = witnesses.map((member) => member + 1);
  const known = KNOWN_ORDERS.map((line) => line.split(' ').filter((name) => names.includes(name))).filter(
    (order) => order.length === names.length && order.reduce(after, atStart),
  );
  if (known.length) return [...new Map(known.map((order) => [order.join(), order])).values()];

  const orders: Order[] = [];
  function extend(order: Order, unused: number[]): void {
    if (order.length === names.length) orders.push(order);
    for (const name of names) {
      const next = order.includes(name) ? undefined : after(unused, name);
      if (!next) continue;
      extend([...order, name], next);
      // Writing a name never rules out another, so if this way led nowhere, none does.
      if (!orders.length || orders.length >= limit) return;
    }
  }
  extend([], atStart);
  return orders;
}

/** At most `tries` guesses at a state in devalue's flat form, as it was before its keys were put in another order. */
export function* originalOrders(flat: readonly unknown[], tries: number): Generator<unknown[]> {
  const ends = endsOf(flat);
  let combinations = 1;
  const choices = groupsOf(flat).map((group) => {
    const orders = ordersOf(group, flat, ends, Math.ceil(tries / (combinations || tries)));
    combinations *= orders.length;
    return { members: group.members, orders, taken: -1 };
  });

  const guess = [...flat];
  for (let attempt = 0; attempt < Math.min(tries, combinations); attempt++) {
    let rest = attempt;
    for (const choice of choices) {
      const taken = rest % choice.orders.length;
      rest = Math.floor(rest / choice.orders.length);
      if (taken === choice.taken) continue;
      choice.taken = taken;
      const order = choice.orders[taken] as Order;
      for (const member of choice.members) {
        guess[member] = Object.fromEntries(order.map((name) => [name, (flat[member] as Fields)[name]]));
      }
    }
    yield guess;
  }
}
