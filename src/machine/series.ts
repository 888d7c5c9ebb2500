import { type CheckedSeriesOptions, layoutOf } from '../logics/series/layout.js';
import { behindView, seriesLogic } from '../logics/series/logic.js';
import { type BuildSeries, cellPartsOf, type WindowBlueprint } from './windows.js';

export { checkSeriesOptions } from '../logics/series/layout.js';
export type { Series, SeriesOptions } from '../logics/series/series.js';

/** The same windows and aggregate, under the logic that emits series. */
export function asSeries(windows: WindowBlueprint, options: CheckedSeriesOptions): WindowBlueprint {
  const layout = layoutOf(windows.settings, options);
  return {
    ...windows,
    // A view waits for nothing.
    order: undefined,
    build(blueprint: WindowBlueprint, collections) {
      const build: BuildSeries = (aggregate, layout) => {
        const parts = cellPartsOf({ ...blueprint, aggregate }, collections);
        const watermark = parts.watermark && behindView(layout, parts.watermark);
        return { logic: seriesLogic(parts, layout), ...parts, watermark };
      };
      return blueprint.wrapSeries?.(build, layout) ?? build(blueprint.aggregate, layout);
    },
  };
}
