import { Window } from 'happy-dom';
import { act, Activity, Component, createElement as h, Fragment, StrictMode } from 'react';
import { renderToString } from 'react-dom/server';
import { Subject } from 'rxjs';
import { describe, expect, it, vi } from 'vitest';
import { setStage } from './harness/stage.js';

async function inBrowser() {
  const window = new Window();
  const stage = setStage();
  vi.stubGlobal('window', window);
  vi.stubGlobal('document', window.document);
  vi.stubGlobal('navigator', window.navigator);
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
  const container = window.document.createElement('div');
  const until = (seconds) => act(() => stage.until(seconds));
  return { ...stage, ...(await import('react-dom/client')), page: stage.openPage(), container, until };
}

it('counts each request once in Strict Mode, through an outage and a change of props', async () => {
  const { page, container, createRoot, until, server, output } = await inBrowser();
  const Traffic = await page.import('Traffic');
  const root = createRoot(container);
  const show = (service) => act(() => root.render(h(StrictMode, null, h(Traffic, { service }))));

  await show('checkout');
  expect(container.textContent).toBe('Connecting…');
  // The requests have stopped by then, so the server knows of none that it has not sent.
  await until(190.5);
  expect(container.textContent).toBe('checkout: 2890 requests in five minutes');
  await show('search');
  const searches = server.requests().filter(({ service, at }) => service === 'search' && at >= Date.now() - 299_500);
  expect(container.textContent).toBe(`search: ${searches.length} requests in five minutes`);
  expect(server.openSockets.size).toBe(1);

  await act(() => root.unmount());
  expect(server.openSockets.size).toBe(0);
  expect(vi.getTimerCount()).toBe(0);
  expect(output.complaints).toEqual([]);
});

describe.each([
  ['re-keyed', (Traffic, step) => h(Traffic, { key: step, service: 'checkout' })],
  [
    'hidden',
    (Traffic, step) => h(Activity, { mode: step === 1 ? 'hidden' : 'visible' }, h(Traffic, { service: 'checkout' })),
  ],
])('when the only view is %s', (_change, viewAt) => {
  it.each([
    ['starts again', false],
    ['carries on inside KeepCounts', true],
  ])('the chart %s', async (_outcome, isKept) => {
    const { page, container, createRoot, until, server } = await inBrowser();
    const [Traffic, KeepCounts] = [await page.import('Traffic'), await page.import('KeepCounts')];
    const root = createRoot(container);
    const show = (step) => act(() => root.render(h(isKept ? KeepCounts : Fragment, null, viewAt(Traffic, step))));

    await show(0);
    await until(5);
    const [[socket], text] = [server.openSockets, container.textContent];
    await show(1);
    await show(2);
    expect(server.openSockets.has(socket), 'the same subscription').toBe(isKept);
    if (isKept) expect(container.textContent).toBe(text);
    await act(() => root.unmount());
    expect(server.openSockets.size).toBe(0);
  });
});

it('renders on a server with no DOM, socket or timer', async () => {
  const { openPage, server } = setStage();
  const Traffic = await openPage().import('Traffic');
  expect(renderToString(h(Traffic, { service: 'search' }))).toBe('<p>Connecting…</p>');
  expect(server.openSockets.size).toBe(0);
  expect(vi.getTimerCount()).toBe(0);
});

it('hydrates what the server rendered, and goes live', async () => {
  const { page, container, hydrateRoot, until, output } = await inBrowser();
  const app = h(StrictMode, null, h(await page.import('Traffic'), { service: 'checkout' }));
  container.innerHTML = renderToString(app);
  const root = await act(async () => hydrateRoot(container, app));
  await until(5);
  expect(container.textContent).toMatch(/^checkout: 28\d\d requests/);
  await act(() => root.unmount());
  expect(output.complaints).toEqual([]);
});

it('shows no value of an earlier source, and passes an error to the boundary', async () => {
  const { page, container, createRoot } = await inBrowser();
  const useLatest = await page.import('useLatest');
  const Latest = ({ source$ }) => useLatest(source$) ?? 'nothing';
  class Boundary extends Component {
    state = {};
    static getDerivedStateFromError = ({ message }) => ({ message });
    render = () => this.state.message ?? this.props.children;
  }
  const [first$, second$] = [new Subject(), new Subject()];
  const root = createRoot(container);
  const show = (source$) => act(() => root.render(h(Boundary, null, h(Latest, { source$ }))));

  await show(first$);
  await act(() => first$.next('first'));
  expect(container.textContent).toBe('first');
  await show(second$);
  expect(container.textContent).toBe('nothing');
  await act(() => second$.error(new Error('broken')));
  expect(container.textContent).toBe('broken');
});
