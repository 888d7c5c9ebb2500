import { Subject } from 'rxjs';
import { windowed } from '../contenders/library.js';
import { type Event, eventSource, type Workload } from '../workloads.js';
import { liveHeap } from './heap.js';

export interface Scale {
  readonly nanosPerEvent: number;
  readonly bytesPerWindow: number;
}

/** Events are made as they are sent, since twenty million would otherwise fill the heap being measured. */
function pass(workload: Workload): Scale {
  const next = eventSource(workload.keys);
  const source = new Subject<Event>();
  let panes = 0;
  const before = liveHeap();
  source.pipe(windowed(workload)).subscribe(() => panes++);
  const started = performance.now();
  for (let sent = 0; sent < workload.events; sent++) source.next(next());
  const nanosPerEvent = ((performance.now() - started) * 1e6) / workload.events;
  const bytes = liveHeap() - before;
  // One more event keeps the source's keys alive until now, so that freeing them does not flatter the figure.
  source.next(next());
  // Completion gives a pane for each open window. Global windows give none, but there is one for each key.
  panes = 0;
  source.complete();
  return { nanosPerEvent, bytesPerWindow: bytes / (workload.window.type === 'global' ? workload.keys : panes) };
}

export function scale(workload: Workload): Scale {
  pass({ ...workload, events: Math.min(workload.events, 1e6) });
  return pass(workload);
}
