import { matchByEventTime } from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, it } from 'vitest';
import { is, livePipe } from '../../testing/live-marbles.js';

describe('an order that is not paid within 10', () => {
  const pipe = livePipe(matchByEventTime, {
    steps: [is('o'), is('p')],
    within: 10,
    unless: is('c'),
    outcomes: ['timedOut', 'unfinished'],
  });

  it('is reported on a quiet stream', () => {
    // prettier-ignore
    expectPanes({
      input:    '-o',
      expected: '-------------x',
      pipe: pipe(),
      where: { x: '@11 timedOut = o' },
    });
  });

  it('is not reported if the payment overtakes it', () => {
    // prettier-ignore
    expectPanes({
      input:    '--po',
      times:    '  2 1',
      expected: '',
      pipe: pipe(),
    });
  });

  it('is not reported if it is cancelled', () => {
    // prettier-ignore
    expectPanes({
      input:    '-o---c',
      expected: '',
      pipe: pipe(),
    });
  });

  it('is reported if the payment is stamped on the deadline', () => {
    // prettier-ignore
    expectPanes({
      input:    '-o---------p',
      expected: '---------------x',
      pipe: pipe(),
      where: { x: '@11 timedOut = o' },
    });
  });

  it('is not reported in an outage that hides the payment', () => {
    // prettier-ignore
    expectPanes({
      input:    '-o-----------------p',
      times:    ' 1                 10',
      expected: '',
      pipe: pipe(
                '------d-------------u'),
    });
  });

  it('is unfinished, not timed out, when the source completes', () => {
    // prettier-ignore
    expectPanes({
      input:    '-o-------|',
      expected: '---------(x|)',
      pipe: pipe(),
      where: { x: '@6 unfinished = o' },
    });
  });
});

describe('five failed logins within 12', () => {
  const steps = Array(5).fill(is('abcdefg'));
  const pipe = livePipe(matchByEventTime, { steps, within: 12, unless: is('s'), again: 'race' });

  it('give one result for a burst, on a stream that then goes quiet', () => {
    // prettier-ignore
    expectPanes({
      input:    '-abcdefg',
      expected: '-----------x',
      pipe: pipe(),
      where: { x: '@5 matched = a b c d e' },
    });
  });

  it('are found when the first failure is too old to count', () => {
    // prettier-ignore
    expectPanes({
      input:    '-a------b-c-d-e-f',
      expected: '--------------------x',
      pipe: pipe(),
      where: { x: '@16 matched = b c d e f' },
    });
  });

  it('do not count across a success that arrives after them', () => {
    // prettier-ignore
    expectPanes({
      input:    '-abc-des',
      times:    ' 1 2 3 5 6 4',
      expected: '',
      pipe: pipe(),
    });
  });

  it('are found across an outage', () => {
    // prettier-ignore
    expectPanes({
      input:    '-ab---------------cde',
      times:    ' 1 2              7 8 9',
      expected: '-------------------------x',
      pipe: pipe(
                '----d----------------u'),
      where: { x: '@9 matched = a b c d e' },
    });
  });

  it('are found at completion among the elements that wait', () => {
    // prettier-ignore
    expectPanes({
      input:    '-abcde|',
      expected: '------(x|)',
      pipe: pipe(),
      where: { x: '@5 matched = a b c d e' },
    });
  });
});

describe('a live funnel of a view, a cart and a payment', () => {
  const pipe = livePipe(matchByEventTime, {
    steps: [is('v'), is('c'), is('p')],
    within: 20,
    again: 'ignore',
    outcomes: ['advanced', 'matched'],
  });
  const where = { x: '@1 advanced = v', y: '@7 advanced = v c', z: '@13 matched = v c p' };

  it('shows each step soon after it is taken, and a second view not at all', () => {
    // prettier-ignore
    expectPanes({
      input:    '-v----vc-----p',
      expected: '-----x-----y-----z',
      pipe: pipe(),
      where,
    });
  });

  it('shows the steps of an outage in order once it is over', () => {
    // prettier-ignore
    expectPanes({
      input:    '-v-------------pc',
      times:    ' 1             13 7',
      expected: '-----x------------y---z',
      pipe: pipe(
                '------d-----------u'),
      where,
    });
  });

  it('shows at completion the steps that wait', () => {
    // prettier-ignore
    expectPanes({
      input:    '-v-----c|',
      expected: '-----x--(y|)',
      pipe: pipe(),
      where,
    });
  });
});
