import { type CheckedSeriesOptions, settingsOf } from '../logics/series/settings.js';
import { behindView, seriesLogic } from '../logics/series/logic.js';
import { type BuildSeries, cellPartsOf, type WindowBlueprint } from './windows.js';

export { checkSeriesOptions } from '../logics/series/settings.js';
export type { Series, SeriesOptions } from '../logics/series/series.js';

/** The same windows and aggregate, under the logic that emits series. */
export function asSeries(
  windows: WindowBlueprint,
  options: CheckedSeriesOptions,
  hostTime: () => number,
): WindowBlueprint {
  const settings = settingsOf(windows.settings, options, hostTime);
  return {
    ...windows,
    // A view waits for nothing.
    order: undefined,
    build(blueprint: WindowBlueprint, collections) {
      const build: BuildSeries = (aggregate, settings) => {
        const parts = cellPartsOf({ ...blueprint, aggregate }, collections);
        const watermark = parts.watermark && behindView(settings, parts.watermark);
        return { logic: seriesLogic(parts, settings), ...parts, watermark };
      };
      return blueprint.wrapSeries?.(build, settings) ?? build(blueprint.aggregate, settings);
    },
  };
}
