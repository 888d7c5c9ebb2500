import * as lib from 'rxjs-event-time/core';
import { batch, byValue, quiet } from './custom-triggers.js';
import type { EvictorSpec, TraceElement, TriggerSpec, WindowSpec } from './trace.js';

// The twin of Parts.java: our parts from a trace's description.

const distance = (a: TraceElement, b: TraceElement): number => Math.abs(a.value - b.value);

export function windowOf(spec: WindowSpec): lib.WindowAssigner<TraceElement> {
  switch (spec.type) {
    case 'tumbling':
      return lib.tumbling(spec.size, { offset: spec.offset });
    case 'sliding':
      return lib.sliding(spec.size, spec.slide, { offset: spec.offset });
    case 'session':
      return lib.session(spec.gap);
    case 'dynamicSession':
      return lib.session(({ value }) => (value + 1) * spec.unit);
    case 'global':
      return lib.globalWindow();
  }
}

export function triggerOf(spec: TriggerSpec): lib.Trigger<TraceElement> {
  switch (spec.type) {
    case 'eventTime':
      return lib.eventTimeTrigger();
    case 'processingTime':
      return lib.processingTimeTrigger();
    case 'count':
      return lib.countTrigger(spec.n);
    case 'purging':
      return lib.purgingTrigger(triggerOf(spec.of));
    case 'delta':
      return lib.deltaTrigger(spec.threshold, distance);
    case 'continuousEventTime':
      return lib.continuousEventTimeTrigger(spec.every);
    case 'continuousProcessingTime':
      return lib.continuousProcessingTimeTrigger(spec.every);
    case 'processingTimeout': {
      const { resetOnElement, clearOnTimeout } = spec;
      return lib.processingTimeoutTrigger(triggerOf(spec.of), spec.timeout, { resetOnElement, clearOnTimeout });
    }
    case 'byValue':
      return byValue;
    case 'batch':
      return batch(spec.n);
    case 'quiet':
      return quiet(spec.gap);
  }
}

export function evictorOf(spec: EvictorSpec): lib.Evictor<TraceElement> {
  const { when } = spec;
  switch (spec.type) {
    case 'count':
      return lib.countEvictor(spec.n, { when });
    case 'time':
      return lib.timeEvictor(spec.interval, { when, boundary: 'evict' });
    case 'delta':
      return lib.deltaEvictor(spec.threshold, distance, { when });
  }
}
