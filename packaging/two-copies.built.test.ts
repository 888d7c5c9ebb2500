// An application and its dependencies may load both builds, so every mix of them must behave as one copy does.
import { expect, it } from 'vitest';
import { checkout } from './copy-checkout.js';
import { run } from './run.js';

/** Runs in a process of its own, where Node alone decides what `import` and `require` give. */
async function outcomes(copies, { of, NEVER, concat }) {
  function pipeWith(parts, windows, some, others) {
    const log = [];
    let text = null;
    const open = (source, send) =>
      source.pipe(
        windows.windowByEventTime({
          window: parts.sliding(10, 5),
          timestamp: ({ at }) => at,
          watermark: parts.boundedOutOfOrderness(1),
          onInvalid: 'drop',
          onDropped: (drop) => log.push(drop.reason),
        }),
        some.withTrigger(
          parts.anyOf(others.allOf(parts.countTrigger(2), some.countTrigger(1)), parts.eventTimeTrigger()),
        ),
        others.withEvictor(parts.countEvictor(3)),
        some.withDistinct(({ at }) => at),
        others.withAggregate(some.combine({ sum: parts.sumOf(({ value }) => value), count: others.countOf() })),
        some.withSnapshots({ every: '1s', save: (saved) => (text = saved), restore: text }),
        others.withDelivery({ send }),
      );
    const events = (...times) => of(...times.map((at) => ({ at, value: at })));
    open(concat(events(1, 2, 2, NaN, 6), NEVER), () => NEVER)
      .subscribe()
      .unsubscribe();
    open(events(7, 20, 3), () => []).subscribe({
      next: ({ window, value }) => log.push(`${window.start}: ${value.sum} of ${value.count}`),
      error: (error) => log.push(String(error)),
    });
    return log;
  }

  async function iterateWith(parts, machines, host) {
    const machine = machines.createWindowMachine({
      timeDomain: 'event',
      window: parts.session(3),
      timestamp: Number,
      aggregate: parts.sumOf(Number),
    });
    const sums = [];
    for await (const { value } of host.panesOf(machine, [1, 2, 9])) sums.push(value);
    return sums;
  }

  const all = [];
  for (let mix = 0; mix < 16; mix++) {
    const chosen = [0, 1, 2, 3].map((bit) => copies[(mix >> bit) & 1]);
    all.push([pipeWith(...chosen), await iterateWith(...chosen)]);
  }
  return { areTwo: copies[0].tumbling !== copies[1].tumbling, all };
}

it('parts, window operators, with… operators and panesOf work in every mix of require and import', async () => {
  const program = `import('rxjs-event-time')
    .then((imported) => (${outcomes})([imported, require('rxjs-event-time')], require('rxjs')))
    .then((result) => console.log(JSON.stringify(result)))`;
  const { stdout, stderr } = await run(checkout, process.execPath, '--input-type=commonjs', '-e', program);
  const { areTwo, all } = JSON.parse(stdout);
  expect([areTwo, stderr]).toEqual([true, '']);
  expect(all[0]).toMatchInlineSnapshot(`
    [
      [
        "invalid",
        "-5: 3 of 2",
        "0: 3 of 2",
        "-5: 3 of 2",
        "0: 15 of 3",
        "5: 13 of 2",
        "0: 15 of 3",
        "5: 13 of 2",
        "late",
        "15: 20 of 1",
        "20: 20 of 1",
      ],
      [
        3,
        9,
      ],
    ]
  `);
  expect(all).toEqual(Array(16).fill(all[0]));
});
