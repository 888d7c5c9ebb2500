// A user's program, which uses every entry and never imports fp-ts. It is compiled both to `import` and to `require`.
import { map, type Observable, of, Subject } from 'rxjs';
import { countTrigger, sumOf, tumbling, windowByEventTime, withAggregate, withSnapshots } from 'rxjs-event-time';
import { outbox } from 'rxjs-event-time/browser';
import * as core from 'rxjs-event-time/core';
import { createHarness, expectPanes } from 'rxjs-event-time/marbles';

interface Sale {
  readonly shop: string;
  readonly at: number;
  readonly price: number;
}

const sale = (at: number, price: number): Sale => ({ shop: 'north', at, price });

const totals = (sales: Observable<Sale>): Observable<core.Pane<string, number>> =>
  sales.pipe(
    windowByEventTime({ window: tumbling(10), timestamp: ({ at }) => at, key: ({ shop }) => shop }),
    withAggregate(sumOf(({ price }) => price)),
  );

const describe = ({ key, window, value }: core.Pane<string, number>): string => `${key} ${window.start}: ${value}`;

function pipe(): string[] {
  const lines: string[] = [];
  totals(of(sale(1, 2), sale(3, 4), sale(12, 8)))
    .pipe(map(describe))
    .subscribe((line) => lines.push(line));
  return lines;
}

// Parts from the main entry must work in the core's machine.
const machine = core.createWindowMachine({
  timeDomain: 'event',
  window: tumbling(10),
  timestamp: ({ at }: Sale) => at,
  key: ({ shop }) => shop,
  aggregate: core.sumOf(({ price }: Sale) => price),
});
const { state } = machine.step(machine.initial, { type: 'element', value: sale(1, 2) });
const finish = (from: core.MachineState): string[] => machine.step(from, { type: 'end' }).emissions.map(describe);

function open(text: string): string[] | string {
  const decoded = core.decodeSnapshot(machine, text);
  return decoded._tag === 'Right' ? finish(decoded.right) : decoded.left.reason;
}

function resumedPipe(): string[] {
  const lines: string[] = [];
  const restore = core.encodeSnapshot(machine, state);
  totals(of(sale(3, 4)))
    .pipe(withSnapshots({ on: new Subject(), save: () => undefined, restore }))
    .subscribe((pane) => lines.push(describe(pane)));
  return lines;
}

function marbles(expectedPane: string): string {
  try {
    expectPanes({
      input: '-a-b-|',
      expected: '-----(x|)',
      where: { x: expectedPane },
      pipe: (source, probe) =>
        source.pipe(windowByEventTime({ ...probe, window: tumbling(10), timestamp: ({ time }) => time })),
    });
    return 'passes';
  } catch (error) {
    return String(error);
  }
}

// As in server rendering. It is never unsubscribed, so a timer would keep the program from ending.
function outboxOnServer(): string[] {
  const lines: string[] = [];
  const sales = new Subject<Sale>();
  sales
    .pipe(
      outbox({
        name: 'sales',
        url: '/sales',
        wait: '1d',
        onDropped: ({ reason, events }) => lines.push(`${reason} ${events.map(({ shop }) => shop).join()}`),
      }),
    )
    .subscribe(({ id }) => lines.push(id));
  sales.next(sale(1, 2));
  return lines;
}

// @ts-expect-error -- an outbox needs url or send
export const nowhere = (): unknown => outbox({ name: 'sales' });

const harness = createHarness({ window: tumbling(10), trigger: countTrigger(2) });

// @ts-expect-error -- an unused directive is an error, so this proves that the types did not resolve to `any`
export const misspelt: core.Duration = '5 minutes';

export const inferred = of(sale(1, 2)).pipe(
  windowByEventTime({ window: tumbling(10), timestamp: ({ at }) => at }),
  withAggregate(sumOf(({ price }) => price)),
  // @ts-expect-error -- a sum is a number
  map(({ value }): string => value),
);

console.log(
  JSON.stringify({
    pipe: pipe(),
    machine: finish(state),
    snapshot: open(core.encodeSnapshot(machine, state)),
    badSnapshot: open('hello'),
    resumedPipe: resumedPipe(),
    rightMarbles: marbles('[0, 10) = a b'),
    wrongMarbles: marbles('[0, 10) = a'),
    outboxOnServer: outboxOnServer(),
    harness: [harness.element('a', 1).result, harness.element('b', 2).result],
  }),
);
