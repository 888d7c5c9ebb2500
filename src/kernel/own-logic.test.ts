import { of, Subject } from 'rxjs';
import { expect, it } from 'vitest';
import { observe } from '../../operators/driver/chain.js';
import { planOf } from '../../operators/options.js';
import { withDelivery } from '../../operators/with-delivery.js';
import { withSnapshots } from '../../operators/with-snapshots.js';
import { deepFreeze, end, fold, reloaded } from '../../testing/machine.js';
import { checkSettings } from '../machine/settings.js';
import { machineOf } from '../machine/step.js';
import { cancelAlarm, setAlarm } from './alarms.js';
import { unfiredReport } from './output.js';

// A logic that the kernel has never heard of: it counts elements until event time has been quiet for 10 ms.

const QUIET = 10;
const burstOf = (run) => run.state.parts.burst;
const spanOf = ({ first, last }) => ({ key: undefined, window: { start: first, end: last + 1 } });
const alarmOf = ({ last }) => ({ domain: 'event', time: last + QUIET });
const noBurst = () => ({ count: 0, first: Infinity, last: -Infinity });

const logic = {
  identity: { operator: 'bursts' },
  parts: [
    {
      name: 'burst',
      empty: noBurst,
      copy: (burst) => ({ ...burst }),
      save: burstOf,
      restore(run, saved) {
        Object.assign(burstOf(run), saved);
        if (saved.count) setAlarm(run, alarmOf(saved));
      },
    },
  ],
  alarmOrder: (a, b) => a.time - b.time,
  place(run, incoming) {
    const { timestamp } = incoming;
    if (timestamp <= run.state.event.time) return 'late';
    const burst = burstOf(run);
    cancelAlarm(run, alarmOf(burst));
    burst.count++;
    burst.first = Math.min(burst.first, timestamp);
    burst.last = Math.max(burst.last, timestamp);
    setAlarm(run, alarmOf(burst));
    incoming.isUnaccounted = false;
  },
  onAlarm(run) {
    const burst = burstOf(run);
    run.state.parts.burst = noBurst();
    run.outlet.output({ value: { size: burst.count }, count: burst.count, ...spanOf(burst) });
  },
  unfired: (run) => (burstOf(run).count ? [unfiredReport(spanOf(burstOf(run)), burstOf(run).count)] : []),
};

const blueprint = {
  settings: checkSettings('bursts', 'event', { timestamp: Number }),
  build: ({ settings }, collections) => ({ logic, collections, ...settings }),
};

const bursts =
  (options = {}) =>
  (source) =>
    observe({ ...planOf(blueprint, options), source });

it('runs under step, frozen and through a snapshot', () => {
  const machine = machineOf(blueprint);
  const { state } = fold(machine, [1, 5], deepFreeze(machine.initial));
  const { panes, dropped } = fold(machine, [7, 2, end], deepFreeze(reloaded(machine, state)));
  expect(panes).toEqual([{ size: 3 }]);
  expect(dropped).toMatchObject([{ reason: 'late', element: 2 }]);
});

it("runs under the operators' driver, which reports what it holds at an unsubscribe", () => {
  const [source, watermarks, outputs, drops] = [new Subject(), new Subject(), [], []];
  const subscription = source
    .pipe(bursts({ watermarks, onDropped: (drop) => drops.push(drop) }))
    .subscribe((output) => outputs.push(output));
  source.next(1);
  source.next(5);
  watermarks.next(15);
  source.next(20);
  subscription.unsubscribe();
  expect(outputs).toEqual([{ size: 2 }]);
  expect(drops).toEqual([{ reason: 'unfired', key: undefined, window: { start: 20, end: 21 }, count: 1 }]);
});

it('has its state and its undelivered output saved, and delivered after a restart', () => {
  let stored = null;
  const [source, watermarks, sent] = [new Subject(), new Subject(), []];
  const saving = () => withSnapshots({ every: '1s', save: (text) => (stored = text), restore: () => stored });
  const first = source.pipe(bursts({ watermarks }), saving(), withDelivery({ send: () => new Subject() })).subscribe();
  source.next(1);
  watermarks.next(15);
  source.next(20);
  first.unsubscribe();

  of(21)
    .pipe(bursts(), saving(), withDelivery({ send: (outputs) => (sent.push(...outputs), []) }))
    .subscribe();
  expect(sent).toEqual([
    { size: 1, id: expect.any(String) },
    { size: 2, id: expect.any(String) },
  ]);
});
