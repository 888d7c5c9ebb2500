import { expectPanes } from 'rxjs-event-time/marbles';
import { describe, expect, it } from 'vitest';

const valid = { input: 'ab|', expected: '--|', pipe: (source) => source };
const pane = (x) => ({ expected: 'x', where: { x } });
const WRITE_A_PANE = "write a pane, such as '[0, 10) = a b' or 'key [0, 1h) early = 5'.";

describe('expectPanes names the option, the value and the cure', () => {
  it.each([
    [{ input: undefined }, "input is undefined; pass a marble diagram, such as '-a--b-|'."],
    [{ expected: 5 }, "expected is 5; pass a marble diagram, such as '-a--b-|'."],
    [{ input: '^a' }, 'input is "^a"; remove ^, since a test subscribes at time 0, and move ! to unsubscribe.'],
    [{ input: '(ab|' }, 'input is "(ab|"; pair each ( with a ).'],
    [{ input: 'a|b' }, 'input is "a|b"; remove what follows the first | or #.'],
    [{ times: '1' }, 'times is "1"; give one time for each letter of input: 2, not 1.'],
    [{ times: [1, 2] }, "times is [1, 2]; pass text with a time for each letter, such as '1 12'."],
    [{ times: '1 2x' }, 'an entry of times is "2x"; use whole milliseconds, or a number with ms, s, m, h or d'],
    [{ frame: 0 }, 'frame is 0; use 1 ms or more.'],
    [{ frame: 0.5 }, 'frame is 0.5; use whole milliseconds'],
    [{ values: 'ab' }, 'values is "ab"; pass an object with an element for each letter.'],
    [{ values: { a: 1 } }, 'values is { a: 1 }; add an element for b.'],
    [{ values: { a: 1, b: 2 }, times: '1 2' }, 'times is "1 2"; remove it, or make values a function'],
    [{ unsubscribe: '---' }, `unsubscribe is "---"; pass a diagram with one !, such as '----!'.`],
    [{ where: 'x' }, `where is "x"; pass an object such as { x: '[0, 10) = a b' }.`],
    [pane(undefined), `where.x is undefined; ${WRITE_A_PANE}`],
    [pane('[0, 10] = a'), `where.x is "[0, 10] = a"; ${WRITE_A_PANE}`],
    [pane('[0, ten) = a'), `where.x is "[0, ten) = a"; ${WRITE_A_PANE}`],
    [pane('[0, 10) ontime = a'), 'where.x is "[0, 10) ontime = a"; between the window and = use only early, onTime'],
    [{ expected: '#', where: { '#': {} } }, "where['#'] is {}; pass text that the error must contain."],
    [{ dropped: 'd', where: { d: 'b' } }, `where.d is "b"; write a drop, such as 'late c' or '[0, 10) unfired = 2'.`],
    [{ dropped: '--|' }, 'the end of dropped is "|"; remove it: only expected has an end.'],
    [{ drops: '-d' }, 'drops is "-d"; remove it: the options here are input, times, expected, dropped,'],
    [{ pipe: undefined }, 'pipe is undefined; pass a function: (source, probe) => source.pipe(…).'],
    [{ pipe: () => undefined }, 'the result of pipe is undefined; return source.pipe(…).'],
    [{ pipe: (_source, _probe, cold) => cold('w', {}) }, 'values is {}; add an element for w.'],
  ])('for %o', (change, message) => {
    expect(() => expectPanes({ ...valid, ...change })).toThrow(`expectPanes: ${message}`);
  });

  it('for no options at all', () => {
    expect(() => expectPanes()).toThrow('expectPanes: options is undefined; pass an object with input, times,');
  });
});
