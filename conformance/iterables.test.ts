import { from, identity, lastValueFrom, toArray } from 'rxjs';
import * as lib from 'rxjs-event-time';
import { expect, it } from 'vitest';
import { evictorOf, triggerOf, windowOf } from './parts.js';
import { readLines } from './trace.js';

// An iterable has no clock and no second input, so it can express the event-time traces whose trigger needs no
// processing time, with each watermark carried by the element before it.

const traces = readLines(new URL('traces.jsonl', import.meta.url)).filter(
  ({ timeDomain, trigger }) => timeDomain === 'event' && !/processing/i.test(JSON.stringify(trigger ?? '')),
);

function elementsOf({ steps }) {
  const elements = [];
  for (const step of steps) {
    if (step.element) elements.push({ ...step.element });
    else if ('watermark' in step && elements.length) elements.at(-1).watermark = step.watermark;
  }
  return elements;
}

const optionsOf = ({ window, allowedLateness }) => ({
  window: windowOf(window),
  allowedLateness,
  timestamp: ({ at }) => at,
  key: ({ key }) => key,
  watermark: lib.punctuated(({ watermark }) => watermark),
});

async function throughPanesOf(trace) {
  const { trigger, evictor } = trace;
  const machine = lib.createWindowMachine({
    timeDomain: 'event',
    ...optionsOf(trace),
    trigger: trigger && triggerOf(trigger),
    evictor: evictor && evictorOf(evictor),
  });
  const [panes, drops] = [[], []];
  for await (const pane of lib.panesOf(machine, elementsOf(trace), { onDropped: (drop) => drops.push(drop) }))
    panes.push(pane);
  return { panes, drops };
}

async function throughOperators(trace) {
  const { trigger, evictor } = trace;
  const drops = [];
  const panes$ = from(elementsOf(trace)).pipe(
    lib.windowByEventTime({ ...optionsOf(trace), onDropped: (drop) => drops.push(drop) }),
    trigger ? lib.withTrigger(triggerOf(trigger)) : identity,
    evictor ? lib.withEvictor(evictorOf(evictor)) : identity,
  );
  return { panes: await lastValueFrom(panes$.pipe(toArray())), drops };
}

it('panesOf gives the panes and drops of the operators on every trace that it can express', async () => {
  expect(traces.length).toBeGreaterThan(250);
  for (const trace of traces) expect(await throughPanesOf(trace), trace.name).toEqual(await throughOperators(trace));
});
