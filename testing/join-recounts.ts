// What the joins must give, worked out from the whole of both sides. Elements are `{ id, key, at, value }`, in order of arrival.

const newestOf = (elements) => Math.max(...elements.map(({ at }) => at));

/** `reached` is how far each side's own time had come when it ended. Default: its newest timestamp. */
export function recountJoin({ before = 0, after = 0, unmatched }, sides, reached = {}) {
  const ends = { left: newestOf(sides.left), right: newestOf(sides.right), ...reached };
  const stop = Math.max(ends.left, ends.right);
  const pairs = sides.left.flatMap((left) =>
    sides.right
      .filter((right) => right.key === left.key && left.at - before <= right.at && right.at <= left.at + after)
      .map((right) => ({ key: left.key, time: Math.max(left.at, right.at), outcome: 'matched', left, right })),
  );
  const alone = (side, other, reach) =>
    sides[side]
      .filter((element) => [side, 'both'].includes(unmatched) && !pairs.some((pair) => pair[side] === element))
      .map((element) => {
        const deadline = element.at + reach + 1;
        const outcome = deadline <= ends[other] ? 'timedOut' : 'unfinished';
        return { key: element.key, time: Math.min(deadline, stop), outcome, [side]: element };
      });
  return [...pairs, ...alone('left', 'right', after), ...alone('right', 'left', before)];
}

export function recountAsOf({ maxGap }, sides, thenBy = () => 0) {
  const sorted = (elements) => elements.toSorted((a, b) => a.at - b.at || thenBy(a) - thenBy(b));
  return sorted(sides.left).map((left) => {
    const right = sorted(sides.right).findLast(({ key, at }) => key === left.key && at <= left.at);
    return { key: left.key, time: left.at, left, right: right && left.at - right.at <= maxGap ? right : undefined };
  });
}
