import { pipeCode, programCode } from '../pipe/code.js';
import type { Store } from '../store.js';
import { copyOnClick } from './copy-button.js';
import { byId, html } from './dom.js';

const TOKEN = /('(?:\\.|[^'\\])*'|\b\d[\d.]*\b|\b(?:import|from|const|interface|new|for|of|as)\b|\w+(?=\())/;
const LONGEST_COLOURED = 20_000;

function classOf(token: string): string {
  if (/^['\d]/.test(token)) return 'literal';
  return /^(import|from|const|interface|new|for|of|as)$/.test(token) ? 'keyword' : 'callee';
}

/** `split` puts what the pattern captured at the odd places. */
const coloured = (code: string): (Node | string)[] =>
  code.length > LONGEST_COLOURED
    ? [code]
    : code.split(TOKEN).map((token, index) => (index % 2 ? html('span', { class: classOf(token) }, token) : token));

export function mountCode(store: Store): void {
  const block = byId('code');
  const whole = byId('whole-program') as HTMLInputElement;
  const currentCode = (): string => (whole.checked ? programCode : pipeCode)(store.scene().setup);

  function render(): void {
    const code = currentCode();
    if (code !== block.textContent) block.replaceChildren(...coloured(code));
  }

  whole.addEventListener('change', render);
  copyOnClick(byId('copy-code'), currentCode);
  store.subscribe(render);
}
