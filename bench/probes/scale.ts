import { Subject } from 'rxjs';
import { windowed } from '../contenders/library.js';
import { type Event, eventSource, type Workload } from '../workloads.js';
import { liveHeap } from './heap.js';

export interface Scale {
  readonly nanosPerEvent: number;
  readonly bytesPerWindow: number;
}

/** Events are made as they are sent, since twenty million would otherwise fill the heap being measured. */
function pass(workload: Workload, keepsAlive: unknown[]): Scale {
  const next = eventSource(workload.keys);
  const source = new Subject<Event>();
  let panes = 0;
  const before = liveHeap();
  source.pipe(windowed(workload)).subscribe(() => panes++);
  const started = performance.now();
  for (let sent = 0; sent < workload.events; sent++) source.next(next());
  const nanosPerEvent = ((performance.now() - started) * 1e6) / workload.events;
  const bytes = liveHeap() - before;
  // Completion closes what is open, and each such window gives a pane. Global windows give none, but there is one a key.
  panes = 0;
  source.complete();
  keepsAlive.push(next);
  return { nanosPerEvent, bytesPerWindow: bytes / (workload.window.type === 'global' ? workload.keys : panes) };
}

export function scale(workload: Workload): Scale {
  const keepsAlive: unknown[] = [];
  pass({ ...workload, events: Math.min(workload.events, 1e6) }, keepsAlive);
  return pass(workload, keepsAlive);
}
