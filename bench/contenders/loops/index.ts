// The limit: each loop does one kind of job and nothing else, with no panes to build, no checks and no late events.
import type { Contender } from '../../workloads.js';
import { sliding, tumbling } from './buckets.js';
import { counting } from './counting.js';
import { lastFew, lastWhile } from './evictors.js';
import { sessions } from './sessions.js';

export const loop: Contender = ({ name, window, trigger, evictor }, events) => {
  if (window.type === 'tumbling' || window.type === 'sliding') {
    const { size } = window;
    const slide = window.type === 'sliding' ? window.slide : size;
    if (!trigger) return slide === size ? tumbling(events, size) : sliding(events, size, slide);
    if (trigger.type === 'count' || trigger.type === 'batch') {
      const isBatch = trigger.type === 'batch';
      return counting(events, { size, slide, every: trigger.n, purges: isBatch, firesAtEnd: isBatch });
    }
  }
  if (window.type === 'session' && !trigger) return sessions(events, window.gap);
  if (window.type === 'session' && trigger?.type === 'batch') return sessions(events, window.gap, trigger.n);
  if (trigger?.type === 'count' && evictor?.type === 'count') return lastFew(events, trigger.n, evictor.n);
  if (trigger?.type === 'count' && evictor?.type === 'time') return lastWhile(events, trigger.n, evictor.interval);
  throw new Error(`No loop is written for ${name}.`);
};
