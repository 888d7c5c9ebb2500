type Row = readonly string[];

/** Indented lines with the columns aligned. */
export function table(heading: Row, body: readonly Row[]): string[] {
  const rows = [heading, ...body];
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column]?.length ?? 0));
  return rows.map((row) => `  ${row.map((cell, column) => cell.padEnd(widthOf(column))).join('   ')}`.trimEnd());
}
