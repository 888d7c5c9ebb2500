// Angular's packages are published half compiled, and finish the job with this.
import '@angular/compiler';
import { createEnvironmentInjector, ɵINJECTOR_SCOPE } from '@angular/core';
import { provideStore, Store } from '@ngrx/store';
import { configureStore, createSlice } from '@reduxjs/toolkit';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { keyedCases } from '../../testing/keyed-snapshot-cases.js';
import { element, eventMachine, flush, fold } from '../../testing/machine.js';
import { afterRestoring, beforeSaving, snapshotCases } from '../../testing/snapshot-cases.js';
import * as lib from '../index.js';

const n = (each) => each.n;
const base = { window: lib.tumbling(20), allowedLateness: 15, watermark: lib.boundedOutOfOrderness(2) };
const growing = { distinct: lib.countDistinctOf(n), top: lib.topOf(3, n), quantile: lib.quantileOf([0.5, 1], n) };
const windows = { tumbling: base.window, sliding: lib.sliding(20, 5), session: lib.session(4) };

/** Enough different values for a quantile's histogram and for the index of a distinct count. */
const crowd = Array.from({ length: 140 }, (_, index) => element({ key: 'a', at: 28, n: index + 1 }, 109));
const usual = [...beforeSaving, ...afterRestoring.slice(0, 3), flush, ...afterRestoring.slice(3)];

const cases = [
  ...[...snapshotCases, ...keyedCases].map(([name, machine]) => [name, machine, usual]),
  ...Object.entries({
    timeEvictor: { evictor: lib.timeEvictor(5) },
    deltaEvictor: { evictor: lib.deltaEvictor(3, (a, b) => Math.abs(a.n - b.n)) },
    punctuated: { watermark: lib.punctuated((each) => each.at - 2) },
    partitions: { watermark: lib.boundedOutOfOrderness(2, { partition: (each) => each.key, partitions: ['a', 'b'] }) },
    distinctBy: { distinctBy: n },
    'distinctBy on sessions': { window: windows.session, distinctBy: n },
    'distinctBy on slices': { window: windows.sliding, distinctBy: n, aggregate: lib.countOf() },
    emptyWindows: { window: lib.tumbling(2), emptyWindows: { for: 10, fill: (previous) => previous } },
    'emptyWindows on slices': {
      window: lib.sliding(4, 2),
      aggregate: lib.countOf(),
      emptyWindows: { for: 10, fill: 0 },
    },
    manualWatermarks: { watermark: lib.manualWatermarks() },
  }).map(([name, options]) => [name, eventMachine({ ...base, ...options }), usual]),
  ...Object.entries({ ...growing, combined: lib.combine(growing) }).flatMap(([name, aggregate]) =>
    Object.entries(windows).map(([kind, window]) => [
      `a large ${name} in ${kind} windows`,
      eventMachine({ ...base, window, aggregate }),
      [...beforeSaving, ...crowd, ...afterRestoring],
    ]),
  ),
];

const initialOf = (machine) => ({ windows: machine.initial, panes: [] });

function stepped(machine, { windows, panes }, event) {
  const { state, emissions } = machine.step(windows, event);
  return { windows: state, panes: [...panes, ...emissions] };
}

const reducerOf =
  (machine) =>
  (state = initialOf(machine), { type, payload }) =>
    type === 'windows/step' ? stepped(machine, state, payload) : state;

/** Each gives the panes that the store ends up with, and throws what its checks complain of. */
const stores = {
  NgRx(machine, actions) {
    vi.useFakeTimers();
    const runtimeChecks = {
      strictStateImmutability: true,
      strictStateSerializability: true,
      strictActionImmutability: true,
      strictActionSerializability: true,
    };
    const injector = createEnvironmentInjector([
      { provide: ɵINJECTOR_SCOPE, useValue: 'root' },
      provideStore({ windows: reducerOf(machine) }, { runtimeChecks }),
    ]);
    const store = injector.get(Store);
    let latest;
    store.subscribe((state) => (latest = state.windows));
    for (const action of actions) store.dispatch(action);
    // RxJS throws a reducer's error from a timer.
    vi.runAllTimers();
    injector.destroy();
    return latest.panes;
  },
  'Redux Toolkit': (machine, actions) => throughRedux(reducerOf(machine), actions),
  'a slice of Redux Toolkit, where the state is a draft': (machine, actions) =>
    throughRedux(
      createSlice({
        name: 'windows',
        initialState: initialOf(machine),
        reducers: { step: (draft, { payload }) => stepped(machine, draft, payload) },
      }).reducer,
      actions,
    ),
};

function throughRedux(reducer, actions) {
  vi.spyOn(console, 'error').mockImplementation((message) => expect.fail(message));
  const untimed = { warnAfter: Infinity };
  const store = configureStore({
    reducer,
    middleware: (defaults) => defaults({ immutableCheck: untimed, serializableCheck: untimed }),
  });
  for (const action of actions) store.dispatch(action);
  return store.getState().panes;
}

afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

describe.each(Object.entries(stores))('in %s', (_store, panesThrough) => {
  const actionsOf = (events) => events.map((payload) => ({ type: 'windows/step', payload }));

  it.each(cases)('the state of %s passes the checks', (_name, machine, events) => {
    const expected = fold(machine, events).panes;
    expect(panesThrough(machine, actionsOf(events))).toEqual(expected);
  });

  it('the checks are on: a Set fails them', () => {
    const aggregate = { initial: new Set(), add: (seen) => seen, result: () => 0 };
    const machine = eventMachine({ ...base, aggregate });
    expect(() => panesThrough(machine, actionsOf(beforeSaving))).toThrow(/serializable/);
  });
});
