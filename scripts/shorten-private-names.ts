import { transform } from 'esbuild';

// An application's minifier must leave property names alone, so the build shortens those that never leave the
// library. A name may be listed only if no option, pane, event, snapshot or string in the source uses it.
// `npm run test:built` runs the tests on the result. The most used come first, and get one letter.
const PRIVATE_NAMES = `
  config contents edition store collections runner history alarms cells item lower higher priority onTime source load caller readsClock clock layout
  newest move reached emitNow firstCovered buffered spareCells timersRun verdict isDeadline deadline lastPane
  origin seed merges release read copy remove cellOf place onDeadline alarmOrder append toArray fromArray dropFirst
  endsEarlyBy dropsInvalid refinedBy settings persistence wakeBy deliver abandon idleness eviction ending tiles
  isUnwatched isDefault isGlobal onRemove settle unshare keepsElements  inArrivalOrder isTooFarAhead catchUp dueAt
  latestSessions earlierSessions checkups lanes byKey lastWindow addSlices setTimer clearTimers runTimer copyCell
  firstEndingAfter sliceAt pivotOf readingAt firstInstantOf slowestFirst needsEventTime cannotMerge waitsForEnd
  isDefaultIn hasCustomPart keptCount lifting inserted twin older tail context
`
  .trim()
  .split(/\s+/);

const LETTERS = 'tenoirsacfldmuhpgwvybkxjqzTENOIRSACFLDMUHPGWVYBKXJQZ';

const shortName = (index: number): string =>
  LETTERS.charAt(index % LETTERS.length) + (index < LETTERS.length ? '' : String(Math.floor(index / LETTERS.length)));

const mangleCache = Object.fromEntries(PRIVATE_NAMES.map((name, index) => [name, shortName(index)]));
const mangleProps = new RegExp(`^(${PRIVATE_NAMES.join('|')})$`);

/** A plugin for the bundler. */
export const shortenPrivateNames = {
  name: 'shorten-private-names',
  async renderChunk(code: string, { fileName }: { fileName: string }): Promise<string | null> {
    if (!/^(src|operators)\/.*\.c?js$/.test(fileName)) return null;
    return (await transform(code, { mangleProps, mangleCache })).code;
  },
};
