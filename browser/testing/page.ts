// The script of the page that Chromium opens.
import { Subject } from 'rxjs';
import { outbox } from '../index.js';

const inputs = new Map();
const heard = { taken: [], dropped: [], failures: [] };

Object.assign(window, {
  heard,
  /** With `isListening`, it passes both callbacks. */
  start({ isListening, hasToken, ...options }) {
    const settings = {
      name: 'analytics',
      url: '/events',
      size: 5,
      wait: '1h',
      ...(hasToken && { request: async () => ({ headers: { Authorization: window.token } }) }),
      ...(isListening && {
        onDropped: ({ reason, status, events }) => heard.dropped.push({ reason, status, events }),
        onSendError: (error) => heard.failures.push(error.message),
      }),
      ...options,
    };
    inputs.set(settings.name, new Subject());
    inputs
      .get(settings.name)
      .pipe(outbox(settings))
      .subscribe(({ value }) => heard.taken.push(...value.map(({ name }) => name)));
  },
  track(names, { bytes = 0, to = 'analytics' } = {}) {
    for (const name of names) inputs.get(to).next(bytes ? { name, text: 'x'.repeat(bytes) } : { name });
  },
});
