// Compiled, and never run, by operators/types.test.ts. An expected error that does not come is an error too.
import type { Observable } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { expectTypeOf } from 'vitest';

interface Order {
  id: string;
  at: number;
}
interface Payment {
  orderId: string;
  amount: number;
  paidAt: Date;
}
declare const orders$: Observable<Order>;
declare const payments$: Observable<Payment>;
const watermark = lib.boundedOutOfOrderness('2s', { idleAfter: '10s' });
const left = { timestamp: (order: Order) => order.at, key: (order: Order) => order.id };
const right = { timestamp: (payment: Payment) => payment.paidAt, key: (payment: Payment) => payment.orderId };

orders$
  .pipe(
    lib.joinByEventTime(payments$, {
      left: { timestamp: (order) => order.at, key: (order) => order.id },
      right: { timestamp: (payment) => payment.paidAt, key: (payment) => payment.orderId },
      after: '10m',
      unmatched: 'left',
      watermark: lib.punctuated((element) => ('at' in element ? element.at : element.paidAt)),
      onDropped(drop) {
        if (drop.reason === 'unfired') expectTypeOf(drop.key).toEqualTypeOf<string>();
        else if ('left' in drop.element) expectTypeOf(drop.element.left).toEqualTypeOf<Order>();
        else expectTypeOf(drop.element.right).toEqualTypeOf<Payment>();
      },
    }),
    lib.withSnapshots({ every: '1s', save: () => undefined }),
  )
  .subscribe((result) => {
    expectTypeOf(result.key).toEqualTypeOf<string>();
    expectTypeOf(result.left).toEqualTypeOf<Order>();
    if (result.outcome === 'matched') expectTypeOf(result.right).toEqualTypeOf<Payment>();
    else expectTypeOf(result.right).toEqualTypeOf<undefined>();
  });

orders$.pipe(lib.joinByEventTime(payments$, { left, right, after: 1, watermark })).subscribe((result) => {
  expectTypeOf(result.outcome).toEqualTypeOf<'matched'>();
  expectTypeOf(result.right).toEqualTypeOf<Payment>();
});

orders$
  .pipe(lib.joinByEventTime(payments$, { left, right, after: 1, unmatched: 'both', watermark }))
  .subscribe((result) => {
    expectTypeOf(result.left).toEqualTypeOf<Order | undefined>();
    if (result.outcome === 'matched') expectTypeOf(result.left).toEqualTypeOf<Order>();
    else if (!result.left) expectTypeOf(result.right).toEqualTypeOf<Payment>();
  });

const unkeyed = { left: { timestamp: left.timestamp }, right: { timestamp: right.timestamp } };
expectTypeOf(orders$.pipe(lib.joinAsOf(payments$, { ...unkeyed, maxGap: Infinity, watermark }))).toEqualTypeOf<
  Observable<lib.JoinedAsOf<undefined, Order, Payment>>
>();

expectTypeOf(lib.createJoinMachine({ left, right, before: 1, unmatched: 'right' })).toEqualTypeOf<
  lib.Machine<lib.JoinElement<Order, Payment>, string, lib.Joined<string, Order, Payment, 'right'>>
>();
expectTypeOf(lib.createAsOfMachine({ left, right, maxGap: 0 })).toEqualTypeOf<
  lib.Machine<lib.JoinElement<Order, Payment>, string, lib.JoinedAsOf<string, Order, Payment>>
>();

lib.createJoinMachine({ left, right, after: 1, watermark: lib.manualWatermarks() });
lib.createAsOfMachine({ left, right, maxGap: 1, watermark: lib.boundedOutOfOrderness('2s') });
orders$.pipe(
  lib.joinAsOf(payments$, {
    left,
    right,
    maxGap: 1,
    watermark: lib.boundedOutOfOrderness(0, { partition: (e) => 'amount' in e }),
  }),
);

const byAmount = { ...right, key: (payment: Payment) => payment.amount };
// @ts-expect-error -- the keys differ in type
orders$.pipe(lib.joinByEventTime(payments$, { left, right: byAmount, after: 1, watermark }));
// @ts-expect-error -- the keys differ in type
orders$.pipe(lib.joinAsOf(payments$, { left, right: { ...right, key: (p) => p.amount }, maxGap: 1, watermark }));
// @ts-expect-error -- the keys differ in type
lib.createJoinMachine({ left, right: byAmount, after: 1 });
// @ts-expect-error -- only the left side has a key
lib.createJoinMachine({ left, right: unkeyed.right, after: 1 });
// @ts-expect-error -- only the right side has a key
lib.createJoinMachine({ left: unkeyed.left, right, after: 1 });
// @ts-expect-error -- the sides are swapped
payments$.pipe(lib.joinByEventTime(orders$, { left, right, after: 1, watermark }));
// @ts-expect-error -- maxGap is required
orders$.pipe(lib.joinAsOf(payments$, { left, right, watermark }));
