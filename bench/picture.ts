export interface PictureRow {
  readonly name: string;
  readonly flink: number;
  readonly ours: number;
  readonly loop: number;
}

const SERIES = [
  { field: 'flink', label: 'Flink', colour: '#e08a3c' },
  { field: 'ours', label: 'rxjs-event-time', colour: '#2563eb' },
  { field: 'loop', label: 'Special-purpose loop', colour: '#b6bdc9' },
] as const;

const [WIDTH, LEFT, TOP, BAR, ROW] = [720, 130, 64, 12, 52];

/** Grouped bars of million events a second, as SVG. */
export function pictureOf(rows: readonly PictureRow[]): string {
  const scale = (WIDTH - LEFT - 60) / Math.max(...rows.flatMap((row) => SERIES.map(({ field }) => row[field])));
  const text = (x: number, y: number, words: string, more = ''): string =>
    `<text x="${x}" y="${y}"${more}>${words}</text>`;
  const box = (x: number, y: number, width: number, colour: string): string =>
    `<rect x="${x}" y="${y}" width="${width.toFixed(1)}" height="${BAR}" rx="2" fill="${colour}"/>`;
  const legend = SERIES.flatMap(({ label, colour }, index) => [
    box(LEFT + index * 150, 35, BAR, colour),
    text(LEFT + index * 150 + 20, 46, label),
  ]);
  const bars = rows.flatMap((row, index) => [
    text(LEFT - 10, TOP + index * ROW + 25, row.name, ' text-anchor="end"'),
    ...SERIES.flatMap(({ field, colour }, at) => {
      const y = TOP + index * ROW + at * (BAR + 2);
      const width = row[field] * scale;
      return [
        box(LEFT, y, width, colour),
        text(Math.round(LEFT + width + 6), y + 11, (row[field] / 1e6).toPrecision(3)),
      ];
    }),
  ]);
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${WIDTH} ${TOP + rows.length * ROW}" font-family="sans-serif" font-size="13" fill="#1f2937">`,
    '<rect width="100%" height="100%" fill="#fff"/>',
    text(LEFT, 22, 'Million events a second, one core', ' font-weight="bold"'),
    ...legend,
    ...bars,
    '</svg>\n',
  ].join('\n');
}
