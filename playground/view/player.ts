import type { Store } from '../store.js';
import { byId, setAttributes, setText } from './dom.js';

const STEP_TIME = 1100;
const SHORTEST_STEP_TIME = 100;
const LONGEST_RUN_TIME = 20_000;

/** Play, step and scrub. */
export function mountPlayer(store: Store): void {
  const play = byId('play');
  const scrubber = byId('scrubber') as HTMLInputElement;
  let timer: number | undefined;

  function pause(): void {
    clearInterval(timer);
    timer = undefined;
    setText(play, 'Play');
  }

  function start(): void {
    const { steps, stepsTaken } = store.scene();
    if (!steps.length) return;
    if (stepsTaken === steps.length) store.goTo(0);
    // A long run goes faster, and then several steps at a time.
    const stepTime = Math.min(STEP_TIME, LONGEST_RUN_TIME / steps.length);
    const stride = Math.ceil(SHORTEST_STEP_TIME / stepTime);
    timer = window.setInterval(() => store.goTo(store.scene().stepsTaken + stride), stepTime * stride);
    setText(play, 'Pause');
  }

  function jump(step: number): void {
    pause();
    store.goTo(step);
  }

  play.addEventListener('click', () => (timer === undefined ? start() : pause()));
  byId('rewind').addEventListener('click', () => jump(0));
  byId('back').addEventListener('click', () => jump(store.scene().stepsTaken - 1));
  byId('forward').addEventListener('click', () => jump(store.scene().stepsTaken + 1));
  byId('finish').addEventListener('click', () => jump(Infinity));
  scrubber.addEventListener('input', () => jump(scrubber.valueAsNumber));

  store.subscribe(({ steps, stepsTaken }) => {
    if (stepsTaken === steps.length) pause();
    const position = `Step ${stepsTaken} of ${steps.length}`;
    setAttributes(scrubber, { max: steps.length, 'aria-valuetext': position });
    scrubber.valueAsNumber = stepsTaken;
    setText(byId('position'), position);
  });
}
