// Compiled, and never run, by operators/types.test.ts. An expected error that does not come is an error too.
import type { Either } from 'fp-ts/lib/Either.js';
import * as N from 'fp-ts/lib/number.js';
import { map, type Observable } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { expectTypeOf } from 'vitest';
import type { DeliveryOptions } from '../operators/with-delivery.js';

interface Click {
  at: number;
  page: string;
  latency: number;
}
interface Tick {
  price: number;
}
declare const clicks$: Observable<Click>;
const windows$ = clicks$.pipe(lib.windowByEventTime({ window: lib.tumbling('1m'), timestamp: (click) => click.at }));
const isClick = (click: Click) => expectTypeOf(click).toEqualTypeOf<Click>() as unknown as boolean;

// Delivery and iterables

const tallies$ = windows$.pipe(lib.withAggregate(lib.countOf()));
type Counted = lib.DeliveredPane<undefined, number>;
const send = (panes: readonly lib.Pane<unknown, unknown>[]) => Promise.resolve(panes.length);

expectTypeOf(
  tallies$.pipe(
    lib.withSnapshots({ every: '1s', save: () => undefined }),
    lib.withDelivery({ send: (panes) => [expectTypeOf(panes).toEqualTypeOf<Counted[]>()] }),
  ),
).toEqualTypeOf<Observable<Counted>>();
expectTypeOf(
  tallies$.pipe(lib.withDelivery({ send }), lib.withSnapshots({ every: 5, save: () => undefined })),
).toEqualTypeOf<Observable<Counted>>();
expectTypeOf(tallies$.pipe(lib.withSnapshots<undefined, number>({ on: clicks$, save: () => undefined }))).toEqualTypeOf<
  Observable<lib.Pane<undefined, number>>
>();
// @ts-expect-error neither every nor on
tallies$.pipe(lib.withSnapshots({ save: () => undefined }));
// @ts-expect-error a send that gives nothing to wait for
tallies$.pipe(lib.withDelivery({ send: () => undefined }));

declare const tallyMachine: lib.WindowMachine<Click, string, number>;
declare const clickStream: ReadableStream<Click>;
expectTypeOf(
  lib.panesOf(tallyMachine, clickStream, {
    onDropped: (drop) => expectTypeOf(drop).toEqualTypeOf<lib.Dropped<Click, string>>(),
  }),
).toEqualTypeOf<AsyncGenerator<lib.Pane<string, number>, void, undefined>>();
// @ts-expect-error a source of other elements
lib.panesOf(tallyMachine, [{ price: 1 }]);

// Inference

expectTypeOf(
  clicks$.pipe(
    lib.windowByEventTime({
      window: lib.tumbling('1m'),
      timestamp: (click) => click.at,
      key: (click) => click.page,
      watermark: lib.boundedOutOfOrderness('2s', { idleAfter: '5s' }),
    }),
    lib.withTrigger(lib.anyOf(lib.countTrigger(5), lib.eventTimeTrigger())),
    lib.withEvictor(lib.countEvictor(100)),
    lib.withAggregate(lib.meanOf((click) => click.latency)),
  ),
).toEqualTypeOf<Observable<lib.Pane<string, number>>>();

expectTypeOf(windows$).toEqualTypeOf<Observable<lib.Pane<undefined, readonly Click[]>>>();

expectTypeOf(windows$.pipe(lib.withAggregate(lib.quantileOf([0.5, 0.95], (click) => click.latency)))).toEqualTypeOf<
  Observable<lib.Pane<undefined, [number, number]>>
>();

declare const fractions: number[];
expectTypeOf(
  windows$.pipe(
    lib.withAggregate(
      lib.combine({
        p95: lib.quantileOf(0.95, (click) => click.latency),
        spread: lib.quantileOf(fractions, (click) => click.latency),
        pages: lib.topOf(5, (click) => click.page),
        slow: lib.meanOf((click) => (click.latency > 100 ? click.latency : null)),
      }),
    ),
    map((pane) => pane.value),
  ),
).toEqualTypeOf<
  Observable<{ p95: number; spread: number[]; pages: { value: string; count: number }[]; slow: number }>
>();

expectTypeOf(
  clicks$.pipe(
    lib.windowByEventTime({
      window: lib.session((click) => (expectTypeOf(click).toEqualTypeOf<Click>(), '30m')),
      timestamp: (click) => new Date(click.at),
      key: (click) => click.latency,
      watermark: lib.boundedOutOfOrderness(0, { partition: (click) => expectTypeOf(click).toEqualTypeOf<Click>() }),
      onDropped: (drop) => expectTypeOf(drop).toEqualTypeOf<lib.Dropped<Click, number>>(),
      inspect: (event) => expectTypeOf(event).toEqualTypeOf<lib.InspectEvent<Click, number>>(),
    }),
    lib.withSnapshots({ on: clicks$, save: (text) => expectTypeOf(text).toEqualTypeOf<string>() }),
    lib.withEvictor(lib.deltaEvictor(1, (a, b) => a.latency - b.latency)),
    lib.withTrigger(
      lib.purgingTrigger(
        lib.earlyAndLate({
          early: lib.allOf(
            lib.closeOn((click) => (expectTypeOf(click).toEqualTypeOf<Click>(), true)),
            lib.delayTrigger('1s'),
          ),
          late: lib.processingTimeoutTrigger(
            lib.deltaTrigger(1, (a, b) => a.at - b.at),
            '1s',
          ),
        }),
      ),
    ),
    lib.withAggregate(
      lib.combine({
        first: lib.firstOf((click) => click.page),
        pages: lib.folding(new Set<string>(), (pages, click) => pages.add(click.page)),
        slowest: lib.reducing((a, b) => (a.latency > b.latency ? a : b)),
        more: lib.combine({ count: lib.countOf(), total: lib.fromMonoid(N.MonoidSum, (click) => click.latency) }),
      }),
    ),
    lib.scanWindows(),
  ),
).toEqualTypeOf<
  Observable<
    readonly lib.Pane<
      number,
      { first: string; pages: Set<string>; slowest: Click; more: { count: number; total: number } }
    >[]
  >
>();

expectTypeOf(
  clicks$.pipe(
    lib.windowByProcessingTime({ window: lib.globalWindow(), key: (click) => click.page }),
    lib.withTrigger({
      initial: 0,
      onElement(seen, click, context) {
        expectTypeOf([seen, context.timestamp]).toEqualTypeOf<number[]>();
        expectTypeOf(click).toEqualTypeOf<Click>();
        return seen > 3 ? lib.TriggerResult.FIRE : { state: seen + 1 };
      },
    }),
    lib.withEvictor({ evictAfter: (elements) => elements.filter(({ value }) => value.latency > 5) }),
    lib.withAggregate({ initial: '', add: (text, click) => text + click.page }),
  ),
).toEqualTypeOf<Observable<lib.Pane<string, string>>>();

expectTypeOf(
  windows$.pipe(
    lib.withTrigger(
      lib.anyOf(
        lib.defineTrigger({
          initial: { seen: 0 },
          onElement: ({ seen }, click) => ({ state: { seen: seen + click.at } }),
        }),
      ),
    ),
    lib.withAggregate({ initial: 0, add: (sum, click) => sum + click.latency, result: (sum) => sum > 0 }),
  ),
).toEqualTypeOf<Observable<lib.Pane<undefined, boolean>>>();

// Parts kept in constants

const counting = lib.defineTrigger({ initial: 0, onElement: (seen, click: Click) => ({ state: seen + click.at }) });
expectTypeOf(counting).toEqualTypeOf<lib.Trigger<Click, number>>();
const ending = lib.purgingTrigger(lib.anyOf(lib.closeOn(isClick), counting, lib.eventTimeTrigger()));
expectTypeOf(ending).toEqualTypeOf<lib.Trigger<Click>>();
const anyElement = lib.allOf(lib.countTrigger(5), lib.eventTimeTrigger());
const triggers: lib.Trigger<Click>[] = [counting, ending, anyElement];
const stats = lib.combine({ count: lib.countOf(), slowest: lib.maxOf((click: Click) => click.latency) });
expectTypeOf(windows$.pipe(lib.withTrigger(lib.anyOf(...triggers)), lib.withAggregate(stats))).toEqualTypeOf<
  Observable<lib.Pane<undefined, { count: number; slowest: number }>>
>();

// The machine

const machine = lib.createWindowMachine({
  timeDomain: 'event',
  window: lib.tumbling('1m'),
  timestamp: (click: Click) => click.at,
  key: (click) => click.page,
  trigger: ending,
  aggregate: lib.sumOf((click: Click) => click.latency),
});
expectTypeOf(machine).toEqualTypeOf<lib.WindowMachine<Click, string, number>>();
expectTypeOf(lib.decodeSnapshot(machine, '')).toEqualTypeOf<Either<lib.SnapshotError, lib.MachineState>>();

// Rejection

const onTicks = lib.elementTrigger((tick: Tick) => tick.price > 0);
const onRicherClicks = { initial: 0, onElement: (_seen: number, click: Click & Tick) => ({ state: click.price }) };
// @ts-expect-error a trigger for other elements
windows$.pipe(lib.withTrigger(onTicks));
// @ts-expect-error the same, nested
windows$.pipe(lib.withTrigger(lib.anyOf(lib.countTrigger(1), lib.purgingTrigger(onTicks))));
// @ts-expect-error a trigger that needs more than the element has
windows$.pipe(lib.withTrigger(onRicherClicks));
// @ts-expect-error an evictor for other elements
windows$.pipe(lib.withEvictor(lib.deltaEvictor(1, (a: Tick, b: Tick) => a.price - b.price)));
// @ts-expect-error an aggregate for other elements
windows$.pipe(lib.withAggregate(lib.sumOf((tick: Tick) => tick.price)));
// @ts-expect-error a sum of text
windows$.pipe(lib.withAggregate(lib.sumOf((click) => click.page)));
// @ts-expect-error a trigger after the aggregate
windows$.pipe(lib.withAggregate(lib.countOf()), lib.withTrigger(anyElement));
// @ts-expect-error a trigger after something else
windows$.pipe(map((pane) => pane.count)).pipe(lib.withTrigger(anyElement));
// @ts-expect-error an unknown unit
lib.tumbling('5 minutes');
// @ts-expect-error a state of another type
lib.defineTrigger({ initial: 0, onElement: (seen: number) => ({ state: `${seen}` }) });
// @ts-expect-error an unknown result
lib.defineTrigger({ initial: 0, onElement: () => 'FIRE_NOW' });
// @ts-expect-error an unknown result, in the long form
lib.defineTrigger({ initial: 0, onElement: () => ({ result: 'fire' }) });
// @ts-expect-error neither a result nor an update
lib.defineTrigger({ initial: 0, onElement: () => true });
// @ts-expect-error no timestamp
clicks$.pipe(lib.windowByEventTime({ window: lib.tumbling(1) }));
// @ts-expect-error lateness on the processing clock
clicks$.pipe(lib.windowByProcessingTime({ window: lib.tumbling(1), allowedLateness: 1 }));
// @ts-expect-error an element of another type
machine.step(machine.initial, { type: 'element', value: { price: 1 } });

// Series

const pages$ = clicks$.pipe(
  lib.windowByEventTime({ window: lib.tumbling('1s'), timestamp: (click) => click.at, key: (click) => click.page }),
);
const counts$ = pages$.pipe(lib.withAggregate(lib.countOf()));
type Chart<V, K = string> = Observable<lib.Series<K, V>>;

expectTypeOf(counts$.pipe(lib.toSeries())).toEqualTypeOf<Chart<number | null>>();
expectTypeOf(counts$.pipe(lib.toSeries({ last: '5m', keys: ['home'] }))).toEqualTypeOf<Chart<number | null>>();
expectTypeOf(counts$.pipe(lib.toSeries({ fill: 0 }))).toEqualTypeOf<Chart<number>>();
expectTypeOf(counts$.pipe(lib.toSeries({ fill: null }))).toEqualTypeOf<Chart<number | null>>();
expectTypeOf(counts$.pipe(lib.toSeries({ fill: '-' }))).toEqualTypeOf<Chart<number | string>>();
expectTypeOf(counts$.pipe(lib.toSeries({ fill: (previous) => previous ?? 0 }))).toEqualTypeOf<Chart<number>>();
expectTypeOf(counts$.pipe(lib.toSeries({ fill: () => null }))).toEqualTypeOf<Chart<number | null>>();
expectTypeOf(windows$.pipe(lib.toSeries())).toEqualTypeOf<Chart<readonly Click[] | null, undefined>>();
expectTypeOf(
  pages$.pipe(
    lib.withAggregate(lib.combine({ close: lib.lastOf((click) => click.latency) })),
    lib.withSnapshots({ on: clicks$, save: () => undefined }),
    lib.toSeries({
      fill(previous) {
        expectTypeOf(previous).toEqualTypeOf<{ close: number } | undefined>();
        return previous ?? null;
      },
    }),
    map(({ rows }) => rows[0]?.values[0]),
  ),
).toEqualTypeOf<Observable<{ close: number } | null | undefined>>();

export const declared$: Chart<number> = counts$.pipe(lib.toSeries({ last: '5m', fill: 0 }));
// @ts-expect-error without a fill, a value may be null
export const unfilled$: Chart<number> = counts$.pipe(lib.toSeries({ last: '5m' }));
// @ts-expect-error keys of another type
counts$.pipe(lib.toSeries({ keys: [1] }));
// @ts-expect-error a fill for other values
counts$.pipe(lib.toSeries({ fill: (previous: string | undefined) => previous }));
// @ts-expect-error an operator after the end of the chain
pages$.pipe(lib.toSeries(), lib.withAggregate(lib.countOf()));

// Duplicates and empty windows

const distinct$ = windows$.pipe(
  lib.withDistinct((click) => isClick(click)),
  lib.withAggregate(lib.countOf()),
);
expectTypeOf(distinct$.pipe(lib.withEmptyWindows({ for: '1m', fill: 0 }))).toEqualTypeOf<
  Observable<lib.Pane<undefined, number>>
>();
expectTypeOf(distinct$.pipe(lib.withEmptyWindows({ for: '1m' }))).toEqualTypeOf<
  Observable<lib.Pane<undefined, number | null>>
>();
expectTypeOf(distinct$.pipe(lib.withEmptyWindows({ for: '1m', fill: (previous) => previous.toFixed() }))).toEqualTypeOf<
  Observable<lib.Pane<undefined, number | string>>
>();
windows$
  .pipe(
    lib.withAggregate(
      lib.combine({ open: lib.firstOf((click) => click.latency), close: lib.lastOf((click) => click.latency) }),
    ),
    lib.withEmptyWindows({ for: '1h', fill: ({ close }) => ({ open: close, close }) }),
  )
  .subscribe(({ value }) => expectTypeOf(value.open).toEqualTypeOf<number>());
windows$
  .pipe(lib.withEmptyWindows({ for: '1h', fill: [] }))
  .subscribe(({ value }) => value.map((click) => isClick(click)));
// @ts-expect-error `for` is required
distinct$.pipe(lib.withEmptyWindows({ fill: 0 }));
expectTypeOf(
  lib.createWindowMachine({
    timeDomain: 'event',
    window: lib.tumbling('1m'),
    timestamp: (click: Click) => click.at,
    distinctBy: (click) => click.page,
    aggregate: lib.countOf(),
    emptyWindows: { for: '1h', fill: (previous) => (previous > 1 ? previous : null) },
  }),
).toEqualTypeOf<lib.WindowMachine<Click, undefined, number | null>>();

expectTypeOf(
  windows$.pipe(
    lib.withDistinct((click) => click.at),
    lib.withAggregate(
      lib.combine({
        count: lib.countOf(),
        p95: lib.quantileOf(0.95, (click) => click.latency),
        top: lib.topOf(5, (click) => click.page),
      }),
    ),
    lib.toSeries(),
    map(({ rows }) => rows[0]?.values[0]?.top[0]?.value),
  ),
).toEqualTypeOf<Observable<string | undefined>>();

declare const alerts$: Observable<{ key: string; time: number }>;
expectTypeOf(
  alerts$.pipe(
    lib.withSnapshots({ every: 5, save: () => undefined }),
    lib.withDelivery({ send: (alerts) => alerts.map(({ id, time }) => `${id} ${time}`) }),
  ),
).toEqualTypeOf<Observable<{ key: string; time: number } & { readonly id: string }>>();
declare const deliveryOptions: DeliveryOptions<undefined, number>;
expectTypeOf(tallies$.pipe(lib.withDelivery(deliveryOptions))).toEqualTypeOf<Observable<Counted>>();
expectTypeOf(tallies$.pipe(lib.withDelivery<undefined, number>({ send }))).toEqualTypeOf<Observable<Counted>>();
const deliveringLater = lib.withDelivery<undefined, number>(deliveryOptions);
expectTypeOf(tallies$.pipe(deliveringLater)).toEqualTypeOf<Observable<Counted>>();
export const deliverAny = <K, V>(
  panes$: Observable<lib.Pane<K, V>>,
  options: DeliveryOptions<K, V>,
): Observable<lib.DeliveredPane<K, V>> => panes$.pipe(lib.withDelivery(options));
export const deliveryOf = <K, V>(
  options: DeliveryOptions<K, V>,
): ((panes$: Observable<lib.Pane<K, V>>) => Observable<lib.DeliveredPane<K, V>>) => lib.withDelivery<K, V>(options);
lib.panesOf(tallyMachine, [] as Promise<Click>[]);
