import { concat, defer, mergeMap, type OperatorFunction, of } from 'rxjs';

const MARK_LENGTH = 2;

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return 'utf-16le';
  return first === 0xfe && second === 0xff ? 'utf-16be' : 'utf-8';
}

/** Decodes UTF-8, or UTF-16 that has a byte-order mark, wherever the chunks are cut. Bad bytes become U+FFFD. */
export const decodeText = (): OperatorFunction<Uint8Array, string> => (bytes$) =>
  defer(() => {
    let opening: Uint8Array = new Uint8Array();
    let decoder: TextDecoder | undefined;

    function decode(chunk: Uint8Array): string[] {
      if (decoder) return [decoder.decode(chunk, { stream: true })];
      opening = Buffer.concat([opening, chunk]);
      if (opening.length < MARK_LENGTH) return [];
      decoder = new TextDecoder(encodingOf(opening));
      return decode(opening);
    }

    const rest$ = defer(() => of(decoder ? decoder.decode() : new TextDecoder().decode(opening)));
    return concat(bytes$.pipe(mergeMap(decode)), rest$);
  });
