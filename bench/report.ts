import type { Speed, Tally } from './workloads.js';

export const millions = (rate: Speed | undefined): string => (rate ? (rate.eventsPerSecond / 1e6).toPrecision(3) : '-');

export const ratioOf = (a: Speed, b: Speed): number => a.eventsPerSecond / b.eventsPerSecond;

export const row = (...cells: string[]): void => console.log(`| ${cells.join(' | ')} |`);

export function table(title: string, ...headings: string[]): void {
  console.log(`\n${title}\n`);
  row(...headings);
  row(...headings.map(() => '---'));
}

/** A figure that misses its target is marked, and fails the run. */
export function judged(figure: string, isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return isMet ? figure : `${figure} MISSED`;
}

export function checkAgreement(job: string, tallies: Record<string, Tally | undefined>): void {
  const results = Object.entries(tallies).flatMap(([name, tally]) =>
    tally ? { name, result: `${tally.panes} panes, total ${tally.total}` } : [],
  );
  if (new Set(results.map(({ result }) => result)).size === 1) return;
  const listed = results.map(({ name, result }) => `${name} has ${result}`).join('; ');
  throw new Error(`The contenders disagree on ${job}: ${listed}.`);
}
