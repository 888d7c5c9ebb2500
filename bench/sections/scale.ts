import { measure } from '../processes.js';
import { row, table } from '../report.js';
import type { Settings } from '../settings.js';

export function scale({ workloads }: Settings): void {
  table('Nanoseconds an event / bytes an open window', 'Workload', 'As it is', '10 × events', '10 × keys');
  // The probe counts open windows by their panes at completion, which only the default trigger gives for all.
  for (const workload of workloads.filter(({ trigger, window }) => !trigger || window.type === 'global')) {
    const sizes = [workload, { ...workload, events: workload.events * 10 }, { ...workload, keys: workload.keys * 10 }];
    const results = sizes.map((size) => measure('scale', size));
    row(
      workload.name,
      ...results.map((each) => `${each.nanosPerEvent.toFixed(0)} / ${each.bytesPerWindow.toFixed(0)}`),
    );
  }
}
