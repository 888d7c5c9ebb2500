import { EMPTY, from, isObservable, mergeMap, type Observable, type ObservableInput } from 'rxjs';
import { complaint } from '../../src/options/checks.js';
import { isObject } from '../../src/options/show.js';

/**
 * Completes once all within a value of `send` has succeeded. `panes.map(post)` gives Promises,
 * `Promise.all(panes.map(post))` an array of responses, and `async () => http.post()` a request yet to be made.
 */
export function outcomeOf(caller: string, answer: unknown): Observable<never> {
  if (!isObject(answer)) return EMPTY;
  if (Array.isArray(answer) || isObservable(answer) || typeof (answer as Promise<unknown>).then === 'function') {
    return from(answer as ObservableInput<unknown>).pipe(mergeMap((inner) => outcomeOf(caller, inner)));
  }
  const settled = answer as { status?: unknown; value?: unknown; reason?: unknown };
  if (settled.status === 'fulfilled') return outcomeOf(caller, settled.value);
  if (settled.status === 'rejected' && Object.keys(settled).join() === 'status,reason') throw settled.reason;
  const problem = problemWith(caller, answer);
  if (problem) throw new Error(problem, { cause: answer });
  return EMPTY;
}

/** `fetch` resolves whatever the server says, and a refusal must not pass for an acknowledgement. */
function problemWith(caller: string, response: Partial<Response>): string | undefined {
  const { ok, status = 0, type, redirected, url } = response;
  // An `opaque` response, of `mode: 'no-cors'`, hides its status, and has to be trusted.
  if (ok === false && (status >= 300 || type === 'error' || type === 'opaqueredirect')) {
    const cure = 'the server did not take what was sent, and the response is in cause';
    return complaint(caller, 'the status of the response', status, cure);
  }
  if (redirected !== true || !mayBePage(response)) return undefined;
  const cure = 'it may be a login page; post to the final URL, or have send check the response and not return it';
  return complaint(caller, 'the page that the request was redirected to', url, cure);
}

/** After a 302, `fetch` drops the body and gets a page. After a 307 it posts again. Only the answer tells which. */
const mayBePage = ({ status, headers }: Partial<Response>): boolean =>
  status === 200 && headers?.get('content-length') !== '0' && !headers?.get('content-type')?.includes('json');
