import { hasSeveralKeys } from '../model/setup.js';
import { headline, logOf, narrate } from '../simulation/narrate.js';
import type { Store } from '../store.js';
import { byId, html, setText } from './dom.js';

const MOST_SENTENCES = 12;
const MOST_LOG_LINES = 200;

const atMost = (lines: readonly string[], most: number): readonly string[] =>
  lines.length > most ? [...lines.slice(0, most), `And ${lines.length - most} more.`] : lines;

/** What the latest step did, and why. */
export function mountStory(store: Store): void {
  store.subscribe(({ steps, stepsTaken, setup, problem }) => {
    const step = steps[stepsTaken - 1];
    const sentences = step ? narrate(step, hasSeveralKeys(setup)) : [problem ?? 'Step or play to send the events.'];
    setText(byId('headline'), step ? headline(step) : problem ? 'The pipe cannot run.' : 'Nothing has arrived yet.');
    setText(byId('sentences'), atMost(sentences, MOST_SENTENCES).join(' '));
    const lines = atMost(step ? logOf(step) : [], MOST_LOG_LINES);
    byId('log').replaceChildren(...lines.map((line) => html('li', {}, line)));
  });
}
