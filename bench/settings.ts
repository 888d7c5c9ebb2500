import type { Build } from './builds.js';
import type { Workload } from './workloads.js';

/** What the command line asked for; README.md explains each. */
export interface Settings {
  readonly workloads: readonly Workload[];
  readonly against: Build | undefined;
  readonly runsFlink: boolean;
  readonly runsLoop: boolean;
  readonly runsGroupBy: boolean;
  readonly clock: 'wall' | 'cpu';
  readonly profile: string | undefined;
  readonly picture: string | undefined;
  readonly match: string;
}
