import { readOutage } from '../model/outage.js';
import { type Sample, type Setup, spanOf } from '../model/setup.js';
import { type Expression, indent, type Need, quote, written } from './expression.js';
import { operatorsOf } from './operators.js';

const SAMPLE_TYPE = `interface Sample {
  key: string;
  value: number;
  at: number;
  arrives: number;
  marked?: boolean;
}`;

const definitionsOf = (operators: readonly Expression[]): string[] =>
  operators.flatMap(({ needs }) => needs.flatMap((need) => ('definition' in need ? need.definition : [])));

const pipeOf = (operators: readonly Expression[]): string =>
  `const panes$ = events$.pipe(\n${operators.map(({ code }) => `${indent(code)},\n`).join('')});`;

function importFrom(from: string, needs: readonly Need[]): string {
  const names = new Set(needs.flatMap((need) => ('from' in need && need.from === from ? need.name : [])));
  return `import { ${[...names].sort().join(', ')} } from '${from}';`;
}

const eventLine = ({ key, value, at, arrives, marked }: Sample): string =>
  `  { key: ${quote(key)}, value: ${value}, at: ${at}, arrives: ${arrives}${marked ? ', marked: true' : ''} },\n`;

/** Inputs at the same instant go in the order of these lines, so a hold covers the events at both of its edges. */
function inputLines(setup: Setup): string[] {
  const { outage } = readOutage(setup);
  const events = 'for (const e of events) at(e.arrives, () => events$.next(e));';
  const end = `at(${spanOf(setup)}, () => events$.complete());`;
  if (!outage?.holds) return [events, end];
  return [
    `at(${outage.from}, () => isDown$.next(true));`,
    events,
    `at(${outage.until}, () => isDown$.next(false));`,
    end,
  ];
}

/** The pipe alone, after any custom trigger or signal that it uses. */
export function pipeCode(setup: Setup): string {
  const operators = operatorsOf(setup);
  return [...definitionsOf(operators), pipeOf(operators)].join('\n\n');
}

/** A file that runs as it is: the pipe, and the plane's events replayed on a virtual clock. */
export function programCode(setup: Setup): string {
  const operators = operatorsOf(setup, {
    onDropped: written("(d) => console.log('dropped', d)", undefined),
    scheduler: written('scheduler', undefined),
  });
  const needs = [
    ...['Subject', 'VirtualTimeScheduler'].map((name) => ({ name, from: 'rxjs' })),
    ...operators.flatMap((operator) => operator.needs),
  ];
  return [
    `${importFrom('rxjs', needs)}\n${importFrom('rxjs-event-time', needs)}`,
    SAMPLE_TYPE,
    ...definitionsOf(operators),
    'const scheduler = new VirtualTimeScheduler();\nconst events$ = new Subject<Sample>();',
    `${pipeOf(operators)}\npanes$.subscribe((pane) => console.log('pane', pane));`,
    `const events: Sample[] = [\n${setup.events.map(eventLine).join('')}];`,
    '// A timer that is due at the same instant goes first.\n' +
      'const at = (time: number, send: () => void) => scheduler.schedule(() => void scheduler.schedule(send), time);\n' +
      `${inputLines(setup).join('\n')}\nscheduler.flush();\n`,
  ].join('\n\n');
}
