import { readFileSync } from 'node:fs';
import { beforeAll, describe, expect, it, vi } from 'vitest';

// The expected figures come from the data file by plain loops, with no use of the library or the example's code.

const HOUR = 3_600_000;
const DAY = 24 * HOUR;
const [BOUND, LATENESS, EARLY_EVERY, LATE_EVERY] = [6 * HOUR, 2 * DAY, 50, 30];

const read = (name) => readFileSync(new URL(name, import.meta.url), 'utf8').replaceAll('\r', '');
const dayOf = (time) => new Date(time).toISOString().slice(0, 10);
const places = (some) => new Set(some.map((report) => report.place)).size;

const reports = read('reports.tsv')
  .trim()
  .split('\n')
  .slice(1)
  .map((row) => row.split('\t'))
  .map(([time, updated, mag, place]) => ({
    time: Number(time),
    updated: Number(updated),
    mag: Number(mag),
    place: place.split(/km \w+ of /).at(-1),
  }))
  .sort((a, b) => a.updated - b.updated)
  .map((report, index, all) => {
    const newestBefore = Math.max(...all.slice(0, index).map(({ time }) => time));
    const pastMidnight = newestBefore - (Date.parse(dayOf(report.time)) + DAY);
    const fate = pastMidnight < BOUND ? 'inTime' : pastMidnight < BOUND + LATENESS ? 'late' : 'dropped';
    return { ...report, fate, isOutOfOrder: report.time < newestBefore };
  });

const days = [...new Set(reports.map(({ time }) => dayOf(time)))].sort();
const of = (day, ...fates) => reports.filter(({ time, fate }) => dayOf(time) === day && fates.includes(fate));
const counted = (day) => places(of(day, 'inTime', 'late'));
const dropped = reports.filter(({ fate }) => fate === 'dropped');

describe('npm start', () => {
  let screen;
  const rowsOf = (section) =>
    screen
      .split('\n\n')
      .at(section)
      .split('\n')
      .filter((line) => /^ +\d{4}-/.test(line))
      .map((line) => line.trim().split(/ {3,}/));

  beforeAll(async () => {
    const log = vi.spyOn(console, 'log').mockImplementation(() => undefined);
    await import('./main.js');
    screen = log.mock.calls.join('\n');
    log.mockRestore();
  }, 120_000);

  it('fits one screen', () => {
    const lines = screen.split('\n');
    expect(lines.length).toBeLessThanOrEqual(40);
    expect(lines.filter((line) => line.length > 100)).toEqual([]);
  });

  it('says how many reports are out of order', () => {
    const outOfOrder = reports.filter((report) => report.isOutOfOrder).length;
    expect(screen.replaceAll(',', '')).toMatch(new RegExp(`${reports.length} reports .* ${outOfOrder} of them`));
  });

  it('shows the early, on-time and late counts of each day', () => {
    const expected = days.map((day) => {
      const [inTime, late] = [of(day, 'inTime'), of(day, 'late')];
      const earlyCounts = inTime.flatMap((_, i) => ((i + 1) % EARLY_EVERY ? [] : places(inTime.slice(0, i + 1))));
      const lateCounts = late.flatMap((_, i) =>
        (i + 1) % LATE_EVERY && i + 1 < late.length ? [] : places([...inTime, ...late.slice(0, i + 1)]),
      );
      return [
        day,
        earlyCounts.join(' > ') || '-',
        String(places(inTime)),
        lateCounts.join(' > ') || '-',
        `M${Math.max(...[...inTime, ...late].map(({ mag }) => mag)).toFixed(1)}`,
        String(of(day, 'dropped').length),
      ];
    });
    expect(rowsOf(1)).toEqual(expected);
  });

  it('compares with the counts by arrival time', () => {
    const expected = days.map((day) => {
      const byArrival = places(reports.filter(({ updated }) => dayOf(updated) === day));
      return [counted(day), byArrival, Math.round((100 * (byArrival - counted(day))) / counted(day))];
    });
    expect(rowsOf(2).map((row) => row.slice(1).map((cell) => parseInt(cell)))).toEqual(expected);
  });

  it('accounts for every report', () => {
    const total = days.reduce((sum, day) => sum + counted(day), 0);
    const evicted = days.reduce((sum, day) => sum + of(day, 'inTime', 'late').length - counted(day), 0);
    expect(screen.replaceAll(',', '')).toMatch(
      new RegExp(`\n${total} reports counted ${evicted} evicted .* ${dropped.length} dropped`),
    );
  });

  it('lists the strongest of the dropped reports', () => {
    const expected = [...dropped]
      .sort((a, b) => b.mag - a.mag)
      .slice(0, 3)
      .map(({ time, updated, mag, place }) => [
        expect.stringContaining(dayOf(time)),
        `M${mag.toFixed(1)}`,
        place,
        `${Math.round((updated - time) / HOUR)} hours later`,
      ]);
    expect(rowsOf(3)).toEqual(expected);
  });

  it('prints what its README shows', () => {
    expect(read('README.md')).toContain(`\`\`\`text\n${screen}\n\`\`\``);
  });
});
