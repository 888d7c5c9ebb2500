// The door: all that a host may use of the engine and its parts. None of it is public.

export { type Outlet, unfiredReport } from '../engine/output.js';
export type { InspectEvent } from '../engine/inspection.js';
export type { Dropped, Pane } from '../engine/pane.js';
export { addDistinct, addEvictor, addTrigger, type Blueprint } from './blueprint.js';
export { addEmptyWindows, checkEmptyWindows, type EmptyWindowsOptions } from './empty-windows.js';
export { type LiveMachine, startMachine } from './live.js';
export { blueprintOf, type WindowMachine } from './machine.js';
export { EVENT_TIME_OPTIONS, type EventTimeOptions, WINDOW_OPTIONS, type WindowOptions } from './options.js';
export { resumeMachine, type SavingMachine } from './saving.js';
export { checkSettings } from './settings.js';
export { manualWatermarks } from '../watermarks/strategy.js';
