import { concat, defer, filter, map, mergeMap, of, type OperatorFunction } from 'rxjs';

export interface Line {
  /** From 1, counting blank lines too. */
  readonly number: number;
  readonly text: string;
}

/** Emits each line that is not blank, trimmed, as soon as it ends in LF, CRLF or CR, or the text ends. */
export const splitLines = (): OperatorFunction<string, Line> => (text$) =>
  defer(() => {
    let unfinished = '';
    let endedInReturn = false;

    function finishedLines(chunk: string): string[] {
      if (!chunk) return [];
      // A CRLF may be cut in two, and is still one line ending.
      const text = endedInReturn ? chunk.replace(/^\n/, '') : chunk;
      endedInReturn = chunk.endsWith('\r');
      const [first = '', ...others] = text.split(/\r\n?|\n/);
      const lines = [unfinished + first, ...others];
      unfinished = lines.pop() ?? '';
      return lines;
    }

    const lastLine$ = defer(() => of(unfinished));
    return concat(text$.pipe(mergeMap(finishedLines)), lastLine$).pipe(
      map((text, index) => ({ number: index + 1, text: text.trim() })),
      filter(({ text }) => text !== ''),
    );
  });
