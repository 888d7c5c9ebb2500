import { retentionCases } from '../probes/retention.js';
import { measure } from '../processes.js';
import { judged, row, table } from '../report.js';

const RETENTION_LIMIT = 3e6;

export function memory(): void {
  table('Held by a live subscription after a million elements', 'Case', 'MB');
  for (const name of Object.keys(retentionCases) as (keyof typeof retentionCases)[]) {
    const bytes = measure('retention', name);
    row(name, judged((bytes / 1e6).toFixed(2), bytes < RETENTION_LIMIT));
  }
}
