import { defer, from, mergeMap, type Observable, of, throwError, timeout } from 'rxjs';
import { isObject } from '../src/options/show.js';
import { bodyOf, bytesOf } from './json.js';
import { CALLER, type RequestOption } from './options.js';
import { KEEPALIVE_BYTES, refusalIn, type SendOnce } from './request.js';

/** Ten seconds, and one more for each 10 kB, so that a large batch gets through a slow line. */
const timeoutFor = (bytes: number): number => 10_000 + Math.floor(bytes / 10);

export const throughFetch =
  <T>(url: string | URL, request: RequestOption = {}): SendOnce<T> =>
  (batches) => {
    let body: string;
    try {
      body = bodyOf(batches);
    } catch (error) {
      return of({ reason: 'invalid', error });
    }
    const bytes = bytesOf(body);
    const limit = timeoutFor(bytes);
    const stop = new AbortController();
    const defaults: RequestInit = {
      method: 'POST',
      keepalive: bytes <= KEEPALIVE_BYTES,
      // Followed, a redirect to a login page would end in a 200.
      redirect: 'manual',
      signal: stop.signal,
    };

    function giveUp(): Observable<never> {
      stop.abort();
      return throwError(() => new DOMException(`${CALLER}: no answer came in ${limit} ms.`, 'TimeoutError'));
    }

    return optionsOf(request).pipe(
      mergeMap((options) => refusalIn(post(url, { ...merged(defaults, options), body }))),
      timeout({ first: limit, with: giveUp }),
    );
  };

/** Synchronous where it can be, since a page that is leaving must start its request at once. */
const optionsOf = (request: RequestOption): Observable<RequestInit | undefined> =>
  defer(() => {
    const options: unknown = typeof request === 'function' ? request() : request;
    return isObject(options) && 'then' in options
      ? from(options as PromiseLike<RequestInit>)
      : of(options as RequestInit | undefined);
  });

function merged(defaults: RequestInit, options: RequestInit = {}): RequestInit {
  const headers = { 'content-type': 'application/json', ...Object.fromEntries(new Headers(options.headers)) };
  const given = Object.entries(options).filter(([, value]) => value !== undefined);
  return { ...defaults, ...Object.fromEntries(given), headers };
}

async function post(url: string | URL, options: RequestInit): Promise<Response> {
  const response = await fetch(url, options).catch((error: unknown) => {
    if (!options.keepalive || options.signal?.aborted) throw error;
    // The page's other requests may have used up the quota, which looks like any other network error.
    return fetch(url, { ...options, keepalive: false });
  });
  if (response.type === 'opaqueredirect') {
    const cure = 'if that is to a login page, sign in; if the address has moved, change url';
    throw new Error(`${CALLER}: the server answered with a redirect; ${cure}.`, { cause: response });
  }
  void readToEnd(response);
  return response;
}

/** A request holds its share of the quota until its answer is read. A copy is, so that callbacks can read it too. */
async function readToEnd(response: Response): Promise<void> {
  try {
    await response.clone().arrayBuffer();
  } catch {
    // The status has decided already.
  }
}
