// What stores do to JSON text that they parse and write again.

function rewritten(value, order, comma, colon, number) {
  const write = (each) => rewritten(each, order, comma, colon, number);
  if (typeof value === 'number') return number(value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(write).join(comma)}]`;
  const fields = order(Object.keys(value)).map((name) => JSON.stringify(name) + colon + write(value[name]));
  return `{${fields.join(comma)}}`;
}

function withoutExponent(number) {
  const [, sign, whole, fraction = '', exponent] = /^(-?)(\d+)(?:\.(\d+))?(?:e(.+))?$/.exec(String(number));
  if (!exponent) return String(number);
  return Number(exponent) > 0
    ? sign + (whole + fraction).padEnd(Number(exponent) + 1, '0')
    : `${sign}0.${'0'.repeat(-exponent - 1)}${whole}${fraction}`;
}

const store =
  (...manner) =>
  (text) =>
    rewritten(JSON.parse(text), ...manner);

export const jsonStores = {
  'sorts keys': store((names) => names.sort(), ',', ':', String),
  'sorts keys by length and writes numbers in full, as jsonb does': store(
    (names) => names.sort().sort((a, b) => a.length - b.length),
    ', ',
    ': ',
    withoutExponent,
  ),
  'reverses keys and writes every number with an exponent': store(
    (names) => names.reverse(),
    ',\n',
    ' :\t',
    (number) => number.toExponential(),
  ),
};
