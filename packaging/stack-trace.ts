import ts from 'typescript';

export interface Frame {
  /** The function's own name, if it has one. */
  readonly name: string | undefined;
  readonly built: string;
  /** The file of the repository that `built` is named after. */
  readonly source: string;
}

const FRAME =
  /at (?:(?:\S+\.)?([\w$]+) |\S+ )?(?:\[as \w+\] )?\(?(?:file:\/\/)?(\/\S+\/rxjs-event-time\/dist\/(\S+)\.c?js):\d+/g;

/** The frames of a stack trace that lie in the installed package. */
export const framesOf = (stack: string): Frame[] =>
  [...stack.matchAll(FRAME)].map(([, name, built = '', module]) => ({ name, built, source: `${module}.ts` }));

/** The properties that a built module reads or writes with a dot. */
export function propertiesIn(code: string): string[] {
  const names: string[] = [];
  (function visit(node: ts.Node): void {
    if (ts.isPropertyAccessExpression(node)) names.push(node.name.text.replace('#', ''));
    ts.forEachChild(node, visit);
  })(ts.createSourceFile('built.js', code, ts.ScriptTarget.Latest));
  return names;
}
