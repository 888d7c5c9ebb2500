import {
  anyOf,
  closeOn,
  defineTrigger,
  eventTimeTrigger,
  registerEventTimeTimer,
  session,
  windowByEventTime,
  withOrder,
  withTrigger,
} from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, it } from 'vitest';
import { is, live } from '../../testing/live-marbles.js';

const sessions = (trigger) => (outage?) => (source, probe, cold) =>
  source.pipe(
    windowByEventTime({ ...live(probe, cold, outage), window: session(6) }),
    withOrder(),
    withTrigger(anyOf(trigger, eventTimeTrigger())),
  );

describe('a session that a logout ends', () => {
  const pipe = sessions(closeOn(is('e')));

  it('keeps the view that the logout overtook, and the next session ends on a quiet stream', () => {
    // prettier-ignore
    expectPanes({
      input:    '-a--ebc',
      times:    ' 1  4 3 6',
      expected: '----------x---y',
      pipe: pipe(),
      where: { x: '[1, 10) early final = a b e', y: '[6, 12) onTime final = c' },
    });
  });

  it('leaves out the view that overtook the logout', () => {
    // prettier-ignore
    expectPanes({
      input:    '-a--ce',
      times:    ' 1  4 3',
      expected: '---------x---y',
      pipe: pipe(),
      where: { x: '[1, 9) early final = a e', y: '[4, 10) onTime final = c' },
    });
  });

  it('is not split by an outage', () => {
    // prettier-ignore
    expectPanes({
      input:    '-a----------------eb',
      times:    ' 1                10 6',
      expected: '------------------------x',
      pipe: pipe(
                '------d-------------u'),
      where: { x: '[1, 16) early final = a b e' },
    });
  });

  it('ends at the logout when the source completes', () => {
    // prettier-ignore
    expectPanes({
      input:    '-a-ce|',
      times:    ' 1 3 2',
      expected: '-----(xy|)',
      pipe: pipe(),
      where: { x: '[1, 8) early final = a e', y: '[3, 9) onTime final = c' },
    });
  });
});

describe('a session of at most 10', () => {
  const maxLength = defineTrigger({
    initial: null,
    onElement: (_state, _element, { window }) => ({ timers: [registerEventTimeTimer(window.start + 9)] }),
    onEventTime: (_state, time, { window }) =>
      time === window.start + 9 ? { result: 'FIRE', close: true } : 'CONTINUE',
    onMerge: () => ({}),
  });
  const pipe = sessions(maxLength);

  it('is cut on time on a quiet stream', () => {
    // prettier-ignore
    expectPanes({
      input:    '-a---b--c',
      expected: '-------------x',
      pipe: pipe(),
      where: { x: '[1, 14) early final = a b c' },
    });
  });

  it('leaves to the next session a view that overtook its last', () => {
    // prettier-ignore
    expectPanes({
      input:    '-a----b----dc',
      times:    ' 1    6    11 10',
      expected: '----------------x---y',
      pipe: pipe(),
      where: { x: '[1, 16) early final = a b c', y: '[11, 17) onTime final = d' },
    });
  });

  it('is cut at the same place in the backlog of an outage', () => {
    // prettier-ignore
    expectPanes({
      input:    '-a---------------dcb',
      times:    ' 1               11 10 6',
      expected: '------------------------x---y',
      pipe: pipe(
                '------d-------------u'),
      where: { x: '[1, 16) early final = a b c', y: '[11, 17) onTime final = d' },
    });
  });

  it('is cut at the same place when the source completes', () => {
    // prettier-ignore
    expectPanes({
      input:    '-a----b---cd|',
      expected: '------------(xy|)',
      pipe: pipe(),
      where: { x: '[1, 16) early final = a b c', y: '[11, 17) onTime final = d' },
    });
  });
});
