import type { Dropped } from 'rxjs-event-time';
import { hasSeveralKeys, type Sample } from '../model/setup.js';
import { formatTime, formatWindow } from '../model/time.js';
import { formatValue, plural, TIMING_NAMES } from '../simulation/narrate.js';
import { isEmptyPane, type SamplePane } from '../simulation/simulate.js';
import type { Store } from '../store.js';
import { byId, html, setText } from './dom.js';

const MOST_ROWS = 100;

interface Row {
  readonly time: number;
  readonly kind: string;
  readonly badge: string;
  readonly key: string | undefined;
  readonly window: string;
  readonly value: string;
}

const paneRow = (time: number, pane: SamplePane): Row => ({
  time,
  kind: `pane ${pane.timing}`,
  badge: isEmptyPane(pane) ? 'empty' : TIMING_NAMES[pane.timing],
  key: pane.key,
  window: formatWindow(pane.window),
  value: formatValue(pane.value),
});

const dropRow = (time: number, drop: Dropped<Sample, string>): Row => ({
  time,
  kind: 'dropped',
  badge: 'dropped',
  key: drop.key,
  ...(drop.reason === 'unfired'
    ? { window: formatWindow(drop.window), value: `${drop.count} unfired` }
    : { window: drop.reason === 'late' ? 'closed' : 'none', value: String(drop.element.value) }),
});

const drawRow = ({ time, kind, badge, key = '', window, value }: Row, showsKeys: boolean): HTMLElement =>
  html(
    'tr',
    { class: kind },
    html('td', {}, formatTime(time)),
    html('td', {}, html('span', { class: 'badge' }, badge)),
    html('td', {}, ...(showsKeys ? [html('b', {}, key), ' '] : []), window),
    html('td', { class: 'value' }, value),
  );

/** What the subscriber and `onDropped` have received so far. */
export function mountOutput(store: Store): void {
  store.subscribe(({ steps, stepsTaken, setup, history }) => {
    const rows = steps
      .slice(0, stepsTaken)
      .flatMap(({ time, panes, dropped }) => [
        ...panes.map((pane) => paneRow(time, pane)),
        ...dropped.map((drop) => dropRow(time, drop)),
      ]);
    const showsKeys = hasSeveralKeys(setup);
    byId('rows').replaceChildren(...rows.slice(-MOST_ROWS).map((row) => drawRow(row, showsKeys)));
    const { length } = history.panes;
    const cut = rows.length > MOST_ROWS ? `; the last ${MOST_ROWS} are listed` : '';
    setText(byId('totals'), `${plural(length, 'pane')}, ${plural(rows.length - length, 'drop')}${cut}`);
  });
}
