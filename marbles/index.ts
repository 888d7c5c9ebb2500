export { expectPanes } from './diagrams/expect-panes.js';
export type { MarbleElement, MarbleTest, Probe } from './diagrams/marble-test.js';
export { createHarness } from './harness/create-harness.js';
export type { Harness, HarnessOptions, HarnessStep, OpenWindow, PendingTimer } from './harness/harness.js';
