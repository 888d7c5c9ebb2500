import { fillingEmptyWindows, notingValues } from '../logics/windows/empty/empty-windows.js';
import { checkOptions, complaint, refuse } from '../options/checks.js';
import { type Duration, toMillis } from '../options/duration.js';
import { withWarnings } from './blueprint.js';
import type { WindowBlueprint } from './windows.js';

/** The options of `withEmptyWindows`, and of a machine's `emptyWindows`. */
export interface EmptyWindowsOptions<V, F> {
  /** Empty windows give panes if they end at most this long after the key's last window with an element. */
  readonly for: Duration;
  /** The value of such a pane, or a function of the value of the key's previous pane. Default `null`. */
  readonly fill?: F | ((previous: V) => F);
}

export function checkEmptyWindows(caller: string, options: EmptyWindowsOptions<never, unknown>): number {
  checkOptions(caller, options, ['for', 'fill']);
  return toMillis(caller, 'for', options.for);
}

export function addEmptyWindows(
  caller: string,
  blueprint: WindowBlueprint,
  options: EmptyWindowsOptions<never, unknown>,
): WindowBlueprint {
  const span = checkEmptyWindows(caller, options);
  const { fill = null } = options;
  const { window, windowTraits, limits } = blueprint.settings;
  const grid =
    windowTraits.grid ??
    refuse(
      caller,
      'the window',
      window.name ?? 'custom',
      'only tumbling, sliding and calendar windows can be empty, so use one of those',
    );
  const sample = grid.firstEndingAfter(0);
  const step = grid.next(sample).end - sample.end;
  if (span / step > limits.timersPerStep) {
    const cure = `that is over ${limits.timersPerStep} windows, so shorten it, or raise limits.timersPerStep`;
    refuse(caller, 'for', options.for, cure);
  }
  const tooShort = `that covers no window, so make it at least ${step} ms, the time from one to the next`;
  return {
    ...withWarnings(blueprint, span < step ? [complaint(caller, 'for', options.for, tooShort)] : []),
    emptyWindows: { span, fill },
    wrap: ({ store, contents, ...rest }) => ({
      store: fillingEmptyWindows(store, grid, span, fill),
      contents: notingValues(contents),
      ...rest,
    }),
  };
}
