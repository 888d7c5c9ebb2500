// What the keyed operators must give, worked out from whole sorted lists and with nothing from src/.
// An element is `{ id, key, at }`. `newest` and `watermark` say where time stood at the end of input.

const byKey = (elements) =>
  [...new Set(elements.map(({ key }) => key))].map((key) => [key, elements.filter((each) => each.key === key)]);

/** Whether a deadline has passed by the end of input. */
const isPast = (deadline, { newest, watermark }) => deadline <= newest || deadline - 1 <= watermark;

/** What the end of input decides has no time yet. It gets that at which time stops, which is after all other results. */
function withStopTime(results, { newest, watermark }) {
  const stop = Math.max(newest, watermark, ...results.flatMap(({ time }) => time ?? []));
  return results.map((result) => ({ ...result, time: result.time ?? stop }));
}

const compare = (a, b) => (a < b ? -1 : Number(a > b));

/** The elements in order, given in order of arrival. Of those with one id, the first to arrive stays. */
export function recountSort(arrivals, { thenBy = () => 0, distinctBy = (element) => element }) {
  const ids = arrivals.map((each) => distinctBy(each));
  return arrivals
    .filter(
      (each, index) => arrivals.findIndex((other, at) => other.key === each.key && ids[at] === ids[index]) === index,
    )
    .sort((a, b) => a.at - b.at || compare(thenBy(a), thenBy(b)));
}

export const recountProcess = (sorted, { onElement, deadline, onDeadline, onEnd }, end) =>
  withStopTime(
    byKey(sorted).flatMap(([key, elements]) => {
      const results = [];
      let state;
      let now = -Infinity;
      const emit = (values = []) => results.push(...values.map((value) => ({ key, time: now, value })));
      const take = (answer) => {
        state = answer.state;
        emit(answer.emit);
      };
      const passDeadlines = (hasPassed) => {
        for (let due; state !== undefined && (due = deadline(state)) !== undefined && (due <= now || hasPassed(due));) {
          now = Math.max(now, due);
          take(onDeadline(state, { key, time: now }));
        }
      };
      for (const element of elements) {
        passDeadlines((due) => due <= element.at);
        now = element.at;
        take(onElement(state, element, { key, time: now }));
      }
      passDeadlines((due) => isPast(due, end));
      now = undefined;
      if (state !== undefined) emit(onEnd?.(state, { key }).emit);
      return results;
    }),
    end,
  );

export const recountAlerts = (
  sorted,
  { when, for: lasting = 0, until = (each) => !when(each), maxGap = Infinity },
  end,
) =>
  byKey(sorted).flatMap(([key, elements]) => {
    // No episode outlives a silence, so each stretch between two is judged alone.
    const stretches = [];
    elements.forEach((each, index) => {
      if (index === 0 || each.at - elements[index - 1].at > maxGap) stretches.push([]);
      stretches.at(-1).push(each);
    });
    return stretches.flatMap((stretch) => {
      const results = [];
      const silentAfter = stretch.at(-1).at + maxGap;
      for (let rest = stretch; rest.some(when);) {
        rest = rest.slice(rest.findIndex(when));
        const since = rest[0].at;
        const tell = (status, time, element) => results.push({ key, time, since, status, element });
        const early = rest.filter(({ at }) => at <= since + lasting);
        if (!early.every(when)) {
          rest = rest.slice(early.findIndex((each) => !when(each)) + 1);
          continue;
        }
        if (since + lasting > Math.min(silentAfter, Math.max(end.newest, end.watermark))) break;
        tell('firing', since + lasting, early.at(-1));
        rest = rest.slice(early.length);
        const resolving = rest.find(until);
        if (resolving) tell('resolved', resolving.at, resolving);
        else if (isPast(silentAfter + 1, end)) tell('stale', silentAfter, stretch.at(-1));
        rest = resolving ? rest.slice(rest.indexOf(resolving) + 1) : [];
      }
      return results;
    });
  });

export const recountMatches = (sorted, { steps, within, unless, again = 'overlap', outcomes = ['matched'] }, end) =>
  withStopTime(
    byKey(sorted).flatMap(([key, elements]) => {
      const results = [];
      let open = [];
      const tell = (outcome, time, attempt) => results.push({ key, time, outcome, elements: [...attempt] });
      const close = (outcome, timeOf, attempts) => {
        for (const attempt of attempts) tell(outcome, timeOf(attempt), attempt);
        open = open.filter((attempt) => !attempts.includes(attempt));
      };
      const deadlineOf = ([first]) => first.at + within;
      const timeOut = (hasPassed) =>
        close(
          'timedOut',
          deadlineOf,
          open.filter((attempt) => hasPassed(deadlineOf(attempt))),
        );

      for (const element of elements) {
        const now = () => element.at;
        timeOut((due) => due <= element.at);
        const takers = open.filter((attempt) => steps[attempt.length](element, attempt));
        const finishers = takers.filter((attempt) => attempt.length === steps.length - 1);
        if (again === 'race' && finishers.length) {
          finishers[0].push(element);
          close('matched', now, [finishers[0]]);
          close('superseded', now, open);
          continue;
        }
        close(
          'cancelled',
          now,
          open.filter((attempt) => !takers.includes(attempt) && unless?.(element, attempt)),
        );
        for (const attempt of takers) attempt.push(element);
        close('matched', now, finishers);
        for (const attempt of takers) if (!finishers.includes(attempt)) tell('advanced', element.at, attempt);

        if (!steps[0](element, [])) continue;
        if (again === 'ignore' && (takers.length || open.length)) continue;
        if (again === 'restart' && takers.length) continue;
        if (again === 'restart') close('superseded', now, open);
        open.push([element]);
        tell('advanced', element.at, [element]);
      }
      timeOut((due) => isPast(due, end));
      close('unfinished', () => undefined, open);
      return results.filter(({ outcome }) => outcomes.includes(outcome));
    }),
    end,
  );
