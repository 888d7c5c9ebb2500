import { processByEventTime } from 'rxjs-event-time';
import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, it } from 'vitest';
import { livePipe } from '../../testing/live-marbles.js';

describe('the first alarm, and then none for 10', () => {
  const pipe = livePipe(processByEventTime, {
    onElement: (until, alarm, { time }) => (until ? { state: until } : { state: time + 10, emit: [alarm] }),
    deadline: (until) => until,
    onDeadline: () => ({ state: undefined }),
  });

  it('lets an alarm through on a quiet stream, and the next from the deadline on', () => {
    // prettier-ignore
    expectPanes({
      input:    '-a--------bc',
      expected: '-----x---------y',
      pipe: pipe(),
      where: { x: '@1 = a', y: '@11 = c' },
    });
  });

  it('lets through the alarm that happened first, not the one that arrived first', () => {
    // prettier-ignore
    expectPanes({
      input:    '--ba',
      times:    '  2 1',
      expected: '-------x',
      pipe: pipe(),
      where: { x: '@1 = a' },
    });
  });

  it('does not count an outage as time gone by', () => {
    // prettier-ignore
    expectPanes({
      input:    '-a-----------------bc',
      times:    ' 1                 9 12',
      expected: '-----x-------------------y',
      pipe: pipe(
                '------d--------------u'),
      where: { x: '@1 = a', y: '@12 = c' },
    });
  });

  it('lets an alarm that waits through at completion', () => {
    // prettier-ignore
    expectPanes({
      input:    '-ab|',
      expected: '---(x|)',
      pipe: pipe(),
      where: { x: '@1 = a' },
    });
  });
});
