import { alertByEventTime } from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, it } from 'vitest';
import { is, livePipe } from '../../testing/live-marbles.js';

describe('a door that has been open for 10', () => {
  const pipe = livePipe(alertByEventTime, { when: is('o'), for: 10 });

  it('raises the alarm on a quiet stream, and resolves it when the door closes', () => {
    // prettier-ignore
    expectPanes({
      input:    '-o--------------c',
      expected: '--------------x-----y',
      pipe: pipe(),
      where: { x: '@11 firing since 1 = o', y: '@16 resolved since 1 = c' },
    });
  });

  it('raises none if the closing was in time, though it arrives after', () => {
    // prettier-ignore
    expectPanes({
      input:    '-o----------c',
      times:    ' 1          10',
      expected: '',
      pipe: pipe(),
    });
  });

  it('raises the alarm if the closing arrives last, but happened first', () => {
    // prettier-ignore
    expectPanes({
      input:    '--oc',
      times:    '  2 1',
      expected: '----------------x',
      pipe: pipe(),
      where: { x: '@12 firing since 2 = o' },
    });
  });

  it('raises none in an outage that hides the closing', () => {
    // prettier-ignore
    expectPanes({
      input:    '-o-----------------c',
      times:    ' 1                 8',
      expected: '',
      pipe: pipe(
                '------d-------------u'),
    });
  });

  it('goes on counting after an outage that hid nothing', () => {
    // prettier-ignore
    expectPanes({
      input:    '-o',
      expected: '------------------------------x',
      pipe: pipe(
                '------d-------------u'),
      where: { x: '@11 firing = o' },
    });
  });

  it('raises none because the source completes', () => {
    // prettier-ignore
    expectPanes({
      input:    '-o----------|',
      expected: '------------|',
      pipe: pipe(),
    });
  });

  it('raises one at completion that the newest timestamp bears out', () => {
    // prettier-ignore
    expectPanes({
      input:    '-o---------o|',
      expected: '------------(x|)',
      pipe: pipe(),
      where: { x: '@11 firing since 1 = o' },
    });
  });
});

describe('a temperature over 80 for 4, until it is under 75, from a sensor that may die', () => {
  const celsius = { h: 85, w: 78, c: 70 };
  const values = (letter, time) => ({ celsius: celsius[letter], time });
  const pipe = livePipe(alertByEventTime, {
    when: (reading) => reading.celsius > 80,
    for: 4,
    until: (reading) => reading.celsius < 75,
    maxGap: 8,
  });

  it('fires once while the readings hover, and resolves at a cool one', () => {
    // prettier-ignore
    expectPanes({
      input:    '-h--h--w--h--w--c',
      expected: '----------x---------y',
      pipe: pipe(),
      where: { x: '@5 firing since 1 = h', y: '@16 resolved since 1 = c' },
      values,
    });
  });

  it('starts again at a dip before it has fired', () => {
    // prettier-ignore
    expectPanes({
      input:    '-h-w--h',
      expected: '-------------x---y',
      pipe: pipe(),
      where: { x: '@10 firing since 6 = h', y: '@14 stale = h' },
      values,
    });
  });

  it('goes stale when the sensor dies', () => {
    // prettier-ignore
    expectPanes({
      input:    '-h--h',
      expected: '--------x------y',
      pipe: pipe(),
      where: { x: '@5 firing = h', y: '@12 stale since 1 = h' },
      values,
    });
  });

  it('does not go stale in an outage whose readings come later', () => {
    // prettier-ignore
    expectPanes({
      input:    '-h--h-----------------hhc',
      times:    ' 1  4                 10 16 22',
      expected: '--------x--------------------y',
      pipe: pipe(
                '---------d---------------u'),
      where: { x: '@5 firing = h', y: '@22 resolved since 1 = c' },
      values,
    });
  });

  it('does not go stale because the source completes', () => {
    // prettier-ignore
    expectPanes({
      input:    '-h--h-------|',
      expected: '--------x---|',
      pipe: pipe(),
      where: { x: '@5 firing = h' },
      values,
    });
  });
});
