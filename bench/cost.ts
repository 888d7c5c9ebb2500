// Arguments: a compiled module of costs/, and one of its cases to run. With no case, it lists them as JSON.
import { pathToFileURL } from 'node:url';

type Cases = Record<string, () => string | Promise<string>>;

const [file = '', name] = process.argv.slice(2);
try {
  const { cases = {} } = (await import(pathToFileURL(file).href)) as { cases?: Cases };
  console.log(name === undefined ? JSON.stringify(Object.keys(cases)) : await cases[name]?.());
} catch (error) {
  console.error(String(error));
  process.exitCode = 1;
}
