import uPlot from 'uplot';

export const clockTime = (time: number): string => new Date(time).toTimeString().slice(0, 8);

const axis: uPlot.Axis = {
  stroke: '#5d6479',
  font: '11px "Inter Variable", sans-serif',
  ticks: { show: false },
  grid: { stroke: '#eef0f5', width: 1 },
};

/** The look of a chart of `lineCount` lines over epoch milliseconds. */
export function plotOptions(lineCount: number): Omit<uPlot.Options, 'width' | 'height'> {
  return {
    ms: 1,
    pxAlign: false,
    padding: [8, 14, 0, 0],
    legend: { show: false },
    cursor: { y: false, points: { show: false }, drag: { x: false, y: false } },
    scales: { y: { range: (_plot, _min, max) => uPlot.rangeNum(0, max || 10, 0.05, true) } },
    axes: [
      {
        ...axis,
        size: 26,
        space: 56,
        incrs: [60_000, 120_000],
        values: (_plot, times) => times.map((time) => clockTime(time).slice(0, 5)),
      },
      { ...axis, size: 36, space: 40 },
    ],
    series: [{}, ...Array.from({ length: lineCount }, () => ({ points: { show: false } }))],
  };
}
