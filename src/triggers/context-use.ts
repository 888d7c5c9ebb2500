// Most triggers never look at the processing time, yet reading the host's clock and building a context for each
// element costs more than they do. What a callback can see of its context is read here from its own text, since
// `length` misses rest and default parameters, `arguments` and wrappers. Whatever is not plain counts as seeing all.

/** The parameters of an arrow, function or method, if they are names and patterns with no default, rest or comment. */
const PLAIN_HEAD = /^(?:function\b)?\s*[\w$]*\s*\(([\w$\s,:{}[\]]*)\)\s*(?:=>|\{)|^([\w$]+)\s*=>/;

/** The ways to an argument that has no parameter. An escape could spell either word. */
const BACK_DOOR = /\barguments\b|\beval\b|\\u/;

/** What stands for the body of a native, bound or proxied function, and of any in an engine that keeps no source. */
const HIDDEN_BODY = /\{\s*(?:\[[\w ]*\]|\/\*[^*]*\*\/)\s*\}\s*$/;

const FLAT_PATTERN = /^\{([\w$,:]*)\}$/;

function splitParameters(list: string): string[] {
  const parameters: string[] = [];
  let [current, depth] = ['', 0];
  for (const character of `${list.replace(/\s/g, '')},`) {
    if ('{['.includes(character)) depth++;
    if ('}]'.includes(character)) depth--;
    if (character !== ',' || depth) current += character;
    else if (current) {
      parameters.push(current);
      current = '';
    }
  }
  return parameters;
}

/** The fields that `callback` takes from its argument at `position`, or `undefined` if it may get hold of the whole. */
export function fieldsSeenBy(callback: (...args: never[]) => unknown, position: number): string[] | undefined {
  const text = Function.prototype.toString.call(callback);
  const head = PLAIN_HEAD.exec(text);
  if (!head || BACK_DOOR.test(text) || HIDDEN_BODY.test(text)) return undefined;
  const parameters = splitParameters(head[1] ?? head[2] ?? '');
  if (parameters.length !== callback.length) return undefined;
  const fields = FLAT_PATTERN.exec(parameters[position] ?? '{}')?.[1];
  return fields
    ?.split(',')
    .filter(Boolean)
    .map((field) => field.replace(/:.*/, ''));
}
