import type { Store } from '../store.js';
import { decodeLink } from './decode.js';
import { encodeLink } from './encode.js';

// Browsers refuse a flood of history changes, which a drag would be.
const WRITE_DELAY = 200;

/** Keeps the URL and the page in step. Choosing a preset adds a history entry, so that Back undoes it. */
export function followAddressBar(store: Store): void {
  let timer: number | undefined;
  let isReading = false;
  let shown = store.scene();
  let link = encodeLink(shown);

  function write(): void {
    if (timer !== undefined) history.replaceState(null, '', link);
    cancelWrite();
  }

  function cancelWrite(): void {
    clearTimeout(timer);
    timer = undefined;
  }

  store.subscribe((scene) => {
    const next = encodeLink(scene);
    const isFreshPreset = scene.setup === scene.preset.setup && scene.setup !== shown.setup;
    const isStale = next !== link || shown.notice !== undefined;
    shown = scene;
    if (isReading) cancelWrite();
    else if (isFreshPreset) {
      write();
      history.pushState(null, '', next);
    } else if (isStale) timer ??= window.setTimeout(write, WRITE_DELAY);
    link = next;
  });

  addEventListener('hashchange', () => {
    isReading = true;
    store.open(decodeLink(location.hash));
    isReading = false;
  });
}
