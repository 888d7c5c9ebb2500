import * as lib from '../src/index.js';

// The combinators and the continuous triggers, written the plain way as a model for tests: every child is asked about
// every element, all is copied, and timers are lists. Their states are those that version 1 snapshots hold.

const RESULTS = ['CONTINUE', 'FIRE', 'PURGE', 'FIRE_AND_PURGE'];
const sum = (a, b) => RESULTS[RESULTS.indexOf(a) | RESULTS.indexOf(b)];
const fires = (result) => result.startsWith('FIRE');
const longForm = (decision = 'CONTINUE') => (typeof decision === 'string' ? { result: decision } : decision);
const isClosing = (domain, time, context) => domain === context.timeDomain && time === context.closesAt;
const hasEnded = (context) =>
  context.endsAt <= (context.timeDomain === 'event' ? context.watermark : context.processingTime);
const endTimer = ({ timeDomain, endsAt }) =>
  endsAt < Infinity ? [{ type: 'register', domain: timeDomain, time: endsAt }] : [];
const askTimer = (trigger, state, domain, time, context) =>
  trigger[domain === 'event' ? 'onEventTime' : 'onProcessingTime']?.(state, time, context);
const askFlush = (trigger, state, context) =>
  trigger.onFlush ? trigger.onFlush(state, context) : trigger.onFire?.(state, context);
const nameOf = (caller, triggers) => `${caller}(${triggers.map(({ name }) => name ?? 'custom').join(', ')})`;
const onEitherClock = (onTimer) => ({
  onEventTime: (state, time, context) => onTimer(state, 'event', time, context),
  onProcessingTime: (state, time, context) => onTimer(state, 'processing', time, context),
});

const isSame = (a, b) => a.domain === b.domain && a.time === b.time;
const holds = (child, timer) => child.timers.some((held) => isSame(held, timer));
const without = (child, timer) => child.timers.filter((held) => !isSame(held, timer));

function startRound(triggers, before, context) {
  const children = before.map((child) => ({ ...child }));
  const commands = [];
  let close;

  function hear(index, decision) {
    const answer = longForm(decision);
    const child = children[index];
    if ('state' in answer) child.state = answer.state;
    for (const command of answer.timers ?? []) {
      const { type, domain, time } = command;
      if ((type === 'register') === holds(child, command)) continue;
      child.timers = type === 'register' ? [...child.timers, { domain, time }] : without(child, command);
      if (!children.some((other) => other !== child && holds(other, command))) commands.push(command);
    }
    close ??= answer.close;
    return answer.result ?? 'CONTINUE';
  }

  const ask = (index, question) => hear(index, question(triggers[index], children[index].state, index));
  const askAll = (question) => triggers.map((_trigger, index) => ask(index, question));
  return {
    context,
    children,
    askAll,
    element: (index, element) => ask(index, (trigger, state) => trigger.onElement(state, element, context)),
    fired: (index) => ask(index, (trigger, state) => trigger.onFire?.(state, context)),
    reset: (index) =>
      hear(index, {
        state: triggers[index].initial,
        timers: children[index].timers.map((timer) => ({ type: 'delete', ...timer })),
      }),
    timer(domain, time) {
      for (const child of children) child.timers = without(child, { domain, time });
      const isFor = (index) => holds(before[index], { domain, time }) || isClosing(domain, time, context);
      return askAll((trigger, state, index) =>
        isFor(index) ? askTimer(trigger, state, domain, time, context) : 'CONTINUE',
      );
    },
    answer: (state, result) => ({ state, result, timers: commands, close }),
  };
}

/** `blank` has the combinator's own fields, if any, and the rules change a copy of them. */
function combinator(name, triggers, blank, rules) {
  const childrenOf = (state) => (blank ? state.children : state);
  const stateOf = (children, own) => (blank ? { ...own, children } : children);
  function play(children, own, context, action) {
    const round = startRound(triggers, children, context);
    const changed = blank && { ...own };
    const result = action(round, changed);
    return round.answer(stateOf(round.children, changed), result);
  }
  return {
    name,
    initial: stateOf(
      triggers.map(({ initial }) => ({ state: initial, timers: [] })),
      blank,
    ),
    onElement: (state, element, context) =>
      play(childrenOf(state), state, context, (round, own) => rules.onElement(round, own, element)),
    ...onEitherClock((state, domain, time, context) =>
      play(childrenOf(state), state, context, (round, own) => rules.onTimer(round, own, domain, time)),
    ),
    onMerge: (states, context) =>
      play(
        childrenOf(states[0]).map(({ state }) => ({ state, timers: [] })),
        blank,
        context,
        (round, own) => {
          round.askAll((trigger, _state, index) =>
            trigger.onMerge(
              states.map((state) => childrenOf(state)[index].state),
              context,
            ),
          );
          rules.onMerge?.(round, own, states);
        },
      ),
    onFire: (state, context) =>
      play(childrenOf(state), blank, context, (round) => triggers.forEach((_trigger, index) => round.fired(index))),
    onFlush: (state, context) =>
      play(childrenOf(state), blank, context, (round) => {
        const results = round.askAll((trigger, own) => askFlush(trigger, own, context));
        return rules.onFlush?.(results, context) ?? results.reduce(sum);
      }),
    clear: (state, context) =>
      triggers.forEach((trigger, index) => trigger.clear?.(childrenOf(state)[index].state, context)),
  };
}

const askingAll = (triggers, conclude) => ({
  onElement: (round, own, element) =>
    conclude(
      round,
      own,
      triggers.map((_trigger, index) => round.element(index, element)),
    ),
  onTimer: (round, own, domain, time) => conclude(round, own, round.timer(domain, time)),
});

export const anyOf = (...triggers) =>
  combinator(
    nameOf('anyOf', triggers),
    triggers,
    undefined,
    askingAll(triggers, (round, _own, results) => {
      if (results.some(fires)) results.forEach((result, index) => fires(result) || round.fired(index));
      return results.reduce(sum);
    }),
  );

const END_TRIGGERS = new Set(['eventTimeTrigger', 'processingTimeTrigger']);
const WRAPPERS = new Set(['anyOf', 'allOf', 'purgingTrigger']);
const waitsForEnd = ({ name = 'custom' }) =>
  name.match(/\w+/g).every((part) => END_TRIGGERS.has(part) || WRAPPERS.has(part));

export function allOf(...triggers) {
  const nobody = triggers.map(() => 'CONTINUE');
  return combinator(
    nameOf('allOf', triggers),
    triggers,
    { asked: nobody },
    {
      ...askingAll(triggers, (round, own, results) => {
        const asked = own.asked.map((before, index) => (fires(results[index]) ? sum(before, results[index]) : before));
        own.asked = asked.every(fires) ? nobody : asked;
        if (!asked.every(fires)) return results.includes('PURGE') ? 'PURGE' : 'CONTINUE';
        triggers.forEach((_trigger, index) => round.fired(index));
        return [...asked, ...results].reduce(sum);
      }),
      onMerge(_round, own, states) {
        own.asked = triggers.map((trigger, index) =>
          waitsForEnd(trigger) ? 'CONTINUE' : states.map(({ asked }) => asked[index]).reduce(sum),
        );
      },
    },
  );
}

const windowEnd = {
  initial: null,
  onElement: (_state, _element, context) => ({ timers: hasEnded(context) ? [] : endTimer(context) }),
  ...onEitherClock((_state, _domain, time, { endsAt }) => (time === endsAt ? 'FIRE' : 'CONTINUE')),
  onMerge: () => ({}),
};

export function earlyAndLate({ early = lib.neverTrigger(), late = lib.elementTrigger(() => true) } = {}) {
  const [EARLY, LATE, END] = [0, 1, 2];
  return combinator(
    nameOf('earlyAndLate', [early, late]),
    [early, late, windowEnd],
    { hasUnfiredLate: false },
    {
      onElement(round, own, element) {
        const result = round.element(hasEnded(round.context) ? LATE : EARLY, element);
        round.element(END, element);
        own.hasUnfiredLate = hasEnded(round.context) && !fires(result);
        return result;
      },
      onTimer(round, own, domain, time) {
        const [fromEarly, fromLate, fromEnd] = round.timer(domain, time);
        let result = sum(fromEarly, fromLate);
        if (isClosing(domain, time, round.context)) result = own.hasUnfiredLate ? sum('FIRE', fromLate) : 'CONTINUE';
        if (fires(fromEnd)) {
          result = fromEnd;
          round.reset(EARLY);
        }
        own.hasUnfiredLate &&= !fires(result);
        return result;
      },
      onMerge: (round) => round.reset(hasEnded(round.context) ? EARLY : LATE),
      onFlush: (results, context) => results[hasEnded(context) ? LATE : EARLY],
    },
  );
}

export function processingTimeoutTrigger(trigger, timeout, { resetOnElement = false, clearOnTimeout = true } = {}) {
  const delay = lib.delayTrigger(timeout, { after: resetOnElement ? 'last' : 'first' });
  const timer = {
    initial: null,
    onElement: delay.onElement,
    onFire: delay.onFire,
    onMerge(dues, context) {
      const pending = dues.filter((due) => due !== null && due > context.processingTime);
      return pending.length ? delay.onMerge(pending, context) : { state: dues.reduce((kept, due) => kept ?? due) };
    },
  };
  return combinator(nameOf('processingTimeoutTrigger', [trigger]), [trigger, timer], undefined, {
    onElement(round, _own, element) {
      const result = round.element(0, element);
      if (fires(result)) [0, 1].forEach(round.reset);
      else round.element(1, element);
      return result;
    },
    onTimer(round, _own, domain, time) {
      const result = round.timer(domain, time).reduce(sum, 'FIRE');
      if (clearOnTimeout) [0, 1].forEach(round.reset);
      return result;
    },
  });
}

export function purgingTrigger(trigger) {
  const purge = (decision) => ({ ...longForm(decision), result: 'FIRE_AND_PURGE' });
  const purgeOnFire = (decision) => (longForm(decision).result === 'FIRE' ? purge(decision) : longForm(decision));
  return {
    ...trigger,
    name: nameOf('purgingTrigger', [trigger]),
    onElement: (...args) => purgeOnFire(trigger.onElement(...args)),
    ...onEitherClock((...args) => purgeOnFire(askTimer(trigger, ...args))),
    onFlush: (state, context) => purge(askFlush(trigger, state, context)),
  };
}

export const countOrTimeoutTrigger = (n, timeout) => ({
  ...purgingTrigger(anyOf(lib.countTrigger(n), lib.delayTrigger(timeout), windowEnd)),
  name: 'countOrTimeoutTrigger',
});

export function continuousEventTimeTrigger(every) {
  const tickAt = (time) => ({ state: time, timers: [lib.registerEventTimeTimer(time)] });
  return {
    name: 'continuousEventTimeTrigger',
    initial: null,
    onElement(tick, _element, context) {
      if (hasEnded(context)) return 'FIRE';
      if (tick !== null) return { timers: endTimer(context) };
      const { state, timers } = tickAt(Math.min((Math.floor(context.timestamp / every) + 1) * every, context.endsAt));
      return { state, timers: [...timers, ...endTimer(context)] };
    },
    onEventTime(tick, time, { watermark, endsAt }) {
      if (time === endsAt) return 'FIRE';
      // When input ends, the global window has no end of ticks to catch up with.
      if (time === tick && Math.min(watermark, endsAt) === Infinity) return { result: 'FIRE', ...tickAt(Infinity) };
      return time === tick ? { result: 'FIRE', ...tickAt(Math.min(time + every, endsAt)) } : 'CONTINUE';
    },
    onMerge: (ticks) =>
      ticks.every((tick) => tick === null) ? {} : tickAt(Math.min(...ticks.filter((tick) => tick !== null))),
  };
}
