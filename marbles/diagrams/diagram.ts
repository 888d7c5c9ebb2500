import { TestScheduler } from 'rxjs/testing';
import { refuse } from '../checks.js';
import { CALLER } from './marble-test.js';

/** A letter, `|` or `#`, at its time in milliseconds. */
export interface Marble {
  readonly time: number;
  readonly symbol: string;
}

export const isLetter = ({ symbol }: Marble): boolean => symbol !== '|' && symbol !== '#';

/** Reads a diagram as `TestScheduler.run` does, except that a character lasts `frame` milliseconds. */
export function readDiagram(option: string, diagram: unknown, frame: number): Marble[] {
  if (typeof diagram !== 'string') refuse(CALLER, option, diagram, "pass a marble diagram, such as '-a--b-|'");
  if (/[!^]/.test(diagram)) {
    refuse(CALLER, option, diagram, 'remove ^, since a test subscribes at time 0, and move ! to unsubscribe');
  }
  if (/[()]/.test(diagram.replace(/\([^()]*\)/g, ''))) refuse(CALLER, option, diagram, 'pair each ( with a )');

  const marbles = parse(diagram, frame);
  if (!marbles.slice(0, -1).every(isLetter)) refuse(CALLER, option, diagram, 'remove what follows the first | or #');
  return marbles;
}

export function readUnsubscription(diagram: unknown, frame: number): number {
  const marbles = typeof diagram === 'string' ? parse(diagram.replace('^', '-').replaceAll('!', '|'), frame) : [];
  const [marble] = marbles;
  if (marbles.length !== 1 || marble?.symbol !== '|') {
    refuse(CALLER, 'unsubscribe', diagram, "pass a diagram with one !, such as '----!'");
  }
  return marble.time;
}

/* eslint-disable @typescript-eslint/no-deprecated -- RxJS 7 takes the length of a frame from frameTimeFactor only */
function parse(diagram: string, frame: number): Marble[] {
  const { frameTimeFactor } = TestScheduler;
  TestScheduler.frameTimeFactor = frame;
  try {
    return TestScheduler.parseMarbles(diagram, undefined, undefined, false, true).map(({ frame, notification }) => ({
      time: Math.round(frame),
      symbol: notification.kind === 'N' ? String(notification.value) : notification.kind === 'C' ? '|' : '#',
    }));
  } finally {
    TestScheduler.frameTimeFactor = frameTimeFactor;
  }
}
