// Compiled, and never run, by operators/types.test.ts. An expected error that does not come is an error too.
import { filter, map, type Observable } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { expectTypeOf } from 'vitest';

interface Reading {
  at: number;
  sensor: string;
  celsius: number;
}
interface Order {
  type: 'order';
  id: number;
  at: Date;
  total: number;
}
interface Payment {
  type: 'payment';
  id: number;
  at: Date;
  card: string;
}
type Event = Order | Payment | { type: 'cancellation'; id: number; at: Date };

declare const readings$: Observable<Reading>;
declare const events$: Observable<Event>;
declare const valueOf: <V>(values: Observable<V>) => V;
const watermark = lib.boundedOutOfOrderness('2s', { idleAfter: '10s' });
const timestamp = (reading: Reading) => reading.at;
const key = (reading: Reading) => reading.sensor;
const isOrder = (event: Event): event is Order => event.type === 'order';
const isPayment = (event: Event): event is Payment => event.type === 'payment';

// Sorting

expectTypeOf(
  readings$.pipe(lib.sortByEventTime({ timestamp: (r) => r.at, thenBy: (r) => r.sensor, watermark })),
).toEqualTypeOf<Observable<Reading>>();
expectTypeOf(
  readings$.pipe(
    lib.sortByEventTime({
      timestamp: (r) => r.at,
      watermark: lib.boundedOutOfOrderness(5, { idleAfter: 5, partition: (r) => r.sensor }),
      onDropped: (drop) => expectTypeOf(drop).toEqualTypeOf<lib.Dropped<Reading, undefined>>(),
    }),
    lib.withSnapshots({ every: 5, save: () => undefined }),
  ),
).toEqualTypeOf<Observable<Reading>>();
expectTypeOf(
  readings$.pipe(
    lib.windowByEventTime({ window: lib.session('5m'), timestamp: (r) => r.at, key: (r) => r.sensor }),
    lib.withOrder({ thenBy: (r) => r.celsius }),
    lib.withTrigger(lib.closeOn((r) => r.celsius > 80)),
  ),
).toEqualTypeOf<Observable<lib.Pane<string, readonly Reading[]>>>();
expectTypeOf(
  readings$.pipe(
    lib.windowByEventTime({ window: lib.session('5m'), timestamp, key }),
    lib.withOrder(),
    lib.withAggregate(lib.sumOf((r) => r.celsius)),
  ),
).toEqualTypeOf<Observable<lib.Pane<string, number>>>();
// @ts-expect-error it has no key
readings$.pipe(lib.sortByEventTime({ timestamp, key, watermark }));
// @ts-expect-error an object breaks no tie
readings$.pipe(lib.sortByEventTime({ timestamp, thenBy: (r) => r, watermark }));

// Processes

expectTypeOf(
  readings$.pipe(
    lib.processByEventTime({
      timestamp: (r) => r.at,
      key: (r) => r.sensor,
      watermark,
      onElement: (until: number | undefined, r, { time }) =>
        until ? { state: until } : { state: time + 600_000, emit: [r] },
      deadline: (until) => until,
      onDeadline: () => ({ state: undefined }),
    }),
  ),
).toEqualTypeOf<Observable<lib.Processed<string, Reading>>>();

interface Door {
  status: 'open' | 'alarmed';
  since: number;
}
const doors$ = readings$.pipe(
  lib.processByEventTime({
    timestamp: (r) => r.at,
    key: (r) => r.sensor,
    watermark,
    onElement: (door: Door | undefined, r, context) => {
      expectTypeOf(context.key).toEqualTypeOf<string>();
      if (r.celsius < 0) return { state: undefined, emit: [r.celsius] };
      return { state: door ?? { status: 'open', since: context.time } };
    },
    deadline: (door) => (door.status === 'open' ? door.since + 30_000 : undefined),
    onDeadline: (door, { key }) => ({ state: { ...door, status: 'alarmed' }, emit: [key] }),
    onEnd: (door) => ({ emit: [door] }),
  }),
);
expectTypeOf(valueOf(doors$).value).toEqualTypeOf<number | string | Door>();

// The annotation goes on whichever callback comes first.
expectTypeOf(
  readings$.pipe(
    lib.processByEventTime({
      timestamp,
      watermark,
      deadline: (due: number) => due,
      onDeadline: (due) => ({ state: undefined, emit: [due] }),
      onElement: (due = 0, r) => ({ state: due + r.celsius }),
    }),
  ),
).toEqualTypeOf<Observable<lib.Processed<undefined, number>>>();

// Values of two shapes from one callback.
const changes$ = readings$.pipe(
  lib.processByEventTime({
    timestamp,
    key,
    watermark,
    onElement: (last: Reading | undefined, r) => {
      if (!last) return { state: r, emit: [{ type: 'first' as const, r }] };
      return {
        state: r,
        emit: last.celsius === r.celsius ? [] : [{ type: 'change' as const, by: r.celsius - last.celsius }],
      };
    },
  }),
);
expectTypeOf(valueOf(changes$).value.type).toEqualTypeOf<'first' | 'change'>();

// A literal in a state is not widened, even by a callback that takes no argument.
readings$.pipe(
  lib.processByEventTime({
    timestamp,
    watermark,
    onElement: (door: Door | undefined) => ({ state: door }),
    deadline: (door) => door.since,
    onDeadline: () => ({ state: { status: 'alarmed', since: 0 } }),
  }),
);

const process = { timestamp, key, watermark };
// @ts-expect-error a state of another type
readings$.pipe(lib.processByEventTime({ ...process, onElement: (n: number | undefined) => ({ state: `${n}` }) }));
// @ts-expect-error a new key has no state
readings$.pipe(lib.processByEventTime({ ...process, onElement: (n: number) => ({ state: n + 1 }) }));
// @ts-expect-error a bare state
readings$.pipe(lib.processByEventTime({ ...process, onElement: (n: number | undefined) => (n ?? 0) + 1 }));
// @ts-expect-error a value that is not in a list
readings$.pipe(lib.processByEventTime({ ...process, onElement: (_n: number | undefined, r) => ({ emit: r }) }));

// Alerts

const alerts$ = readings$.pipe(
  lib.alertByEventTime({
    timestamp: (r) => r.at,
    key: (r) => r.sensor,
    watermark,
    when: (r) => r.celsius > 80,
    for: '30s',
    until: (r) => r.celsius < 75,
    maxGap: '5m',
    inspect: lib.logDecisions(),
  }),
);
expectTypeOf(alerts$).toEqualTypeOf<Observable<lib.Alert<string, Reading>>>();
expectTypeOf(
  valueOf(alerts$.pipe(lib.withDelivery({ send: (alerts) => alerts.map(({ id, status }) => id + status) }))).element,
).toEqualTypeOf<Reading>();

// @ts-expect-error no such field
readings$.pipe(lib.alertByEventTime({ timestamp, watermark, when: (r) => r.kelvin === 0 }));

// Patterns

const paid$ = events$.pipe(
  lib.matchByEventTime({
    timestamp: (e) => e.at,
    key: (e) => e.id,
    watermark,
    steps: [isOrder, isPayment],
    within: '10m',
  }),
);
expectTypeOf(valueOf(paid$).key).toEqualTypeOf<number>();
expectTypeOf(valueOf(paid$).outcome).toEqualTypeOf<'matched'>();
expectTypeOf(valueOf(paid$).elements).toEqualTypeOf<readonly [Order, Payment]>();

const orders$ = events$.pipe(
  lib.matchByEventTime({
    timestamp: (e) => e.at,
    key: (e) => e.id,
    watermark,
    steps: [(e) => e.type === 'order', (e) => e.type === 'payment'],
    within: '10m',
    unless: (e) => e.type === 'cancellation',
    outcomes: ['matched', 'timedOut'],
  }),
);
const order = valueOf(orders$);
expectTypeOf(order.outcome).toEqualTypeOf<'matched' | 'timedOut'>();
expectTypeOf(order.elements[0]).toEqualTypeOf<Order>();
if (order.outcome === 'matched') expectTypeOf(order.elements[1]).toEqualTypeOf<Payment>();
expectTypeOf(
  orders$.pipe(
    filter((each) => each.outcome === 'matched'),
    map(({ elements: [, payment] }) => payment.card),
  ),
).toEqualTypeOf<Observable<string>>();

const rising$ = readings$.pipe(
  lib.matchByEventTime({
    timestamp: (r) => r.at,
    watermark,
    steps: [(r) => r.celsius > 0, (r, soFar) => soFar.every(({ celsius }) => celsius < r.celsius)],
    within: '1m',
  }),
);
expectTypeOf(valueOf(rising$).elements.map(({ celsius }) => celsius)).toEqualTypeOf<number[]>();
expectTypeOf(valueOf(rising$).elements).toEqualTypeOf<readonly [Reading, Reading]>();

const isHot = (reading: Reading) => reading.celsius > 80;
const five = Array.from({ length: 5 }, () => isHot);
const bursts$ = readings$.pipe(
  lib.matchByEventTime({ timestamp, watermark, steps: five, within: '1m', again: 'race' }),
);
expectTypeOf(valueOf(bursts$).elements).toEqualTypeOf<readonly [Reading, Reading, ...Reading[]]>();
const filled$ = readings$.pipe(lib.matchByEventTime({ timestamp, watermark, steps: Array(5).fill(isHot), within: 5 }));
expectTypeOf(valueOf(filled$).elements[0]).toEqualTypeOf<Reading>();

// @ts-expect-error no such outcome
readings$.pipe(lib.matchByEventTime({ timestamp, watermark, steps: five, within: 5, outcomes: ['timeout'] }));
// @ts-expect-error steps for other elements
readings$.pipe(lib.matchByEventTime({ timestamp, watermark, steps: [isOrder, isPayment], within: 5 }));
// @ts-expect-error within is required
readings$.pipe(lib.matchByEventTime({ timestamp, watermark, steps: five }));

// Machines and the marble kit

const alerting = lib.createAlertMachine({
  timestamp: (r: Reading) => r.at,
  key: (r) => r.sensor,
  when: (r) => r.celsius > 80,
});
expectTypeOf(alerting.step(alerting.initial, { type: 'end' }).emissions).toEqualTypeOf<
  readonly lib.Alert<string, Reading>[]
>();
expectTypeOf(lib.panesOf(alerting, [])).toEqualTypeOf<AsyncGenerator<lib.Alert<string, Reading>, void, undefined>>();
lib.decodeSnapshot(alerting, lib.encodeSnapshot(alerting, alerting.initial));

const matching = lib.createMatchMachine({
  timestamp: (e: Event) => e.at,
  steps: [isOrder, (e) => e.type === 'payment'],
  within: 5,
});
expectTypeOf(matching.step(matching.initial, { type: 'end' }).emissions.map(({ elements }) => elements)).toEqualTypeOf<
  (readonly [Order, Payment])[]
>();

const counting = lib.createProcessMachine({
  timestamp,
  key,
  onElement: (n: number = 0) => ({ state: n + 1, emit: [n] }),
});
expectTypeOf(counting).toEqualTypeOf<lib.Machine<Reading, string, lib.Processed<string, number>>>();
// @ts-expect-error a machine has no Observables
lib.createAlertMachine({ timestamp, when: isHot, watermarks: readings$ });

expectPanes({
  input: '-a|',
  expected: '--(x|)',
  where: { x: { status: 'firing' } },
  pipe: (source, probe) =>
    source.pipe(lib.alertByEventTime({ ...probe, timestamp: (e) => e.time, watermark, when: (e) => e.letter === 'a' })),
});
