import { connect } from 'node:net';
import { Observable } from 'rxjs';

/** What a TCP server on this machine sends, until it closes the connection. Unsubscribing disconnects. */
export const socketBytes = (port: number): Observable<Uint8Array> =>
  new Observable((subscriber) => {
    const socket = connect(port, '127.0.0.1');
    socket.on('data', (chunk) => subscriber.next(chunk));
    socket.on('end', () => subscriber.complete());
    socket.on('error', (cause: NodeJS.ErrnoException) => {
      const message =
        cause.code === 'ECONNREFUSED'
          ? `Nothing listens on 127.0.0.1:${port}. Start a server first: npx tsx examples/socket/serve.ts ${port}`
          : `The connection to 127.0.0.1:${port} failed: ${cause.message}`;
      subscriber.error(new Error(message, { cause }));
    });
    return () => socket.destroy();
  });
