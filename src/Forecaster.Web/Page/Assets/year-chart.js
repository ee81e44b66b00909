// Charts with years along the bottom, made of layers.
import { chart, colour, seriesColour } from './charts.js';
import { figure } from './format.js';

/** @import { ChartDataset, Plugin } from 'chart.js' */
/** @import { Mark } from './charts.js' */
/** @import { Forecast, Point, Total } from './types' */

const [WIDEST, HEADROOM, WIDE_RANGE] = [2, 1.5, 5];

/** To two significant digits, since the top of an axis is labelled. @param {number} value */
function roundUp(value) {
  const step = 10 ** Math.max(Math.floor(Math.log10(value)) - 1, 0);
  return Math.ceil(value / step) * step;
}

/** @typedef {{ year: number, value: number }} Value */

/** @typedef {{ x: number, y: number, text?: string }} Datum One without text only joins two layers, and is not read out. */

/** @typedef {{ label: string, colour: string, mark: Mark, datasets: ChartDataset<'line', Datum[]>[] }} Layer */

/**
 * @param {string} label @param {Mark} mark @param {string} ink
 * @param {Value[]} values
 * @param {{ from?: Value, width?: number, hidden?: boolean }} options The line may start from another layer's value.
 * @returns {Layer}
 */
export function layer(label, mark, ink, values, { from, width = 2, hidden } = {}) {
  const data = [...joint(from), ...values.map(({ year, value }) => ({ x: year, y: value, text: figure(value) }))];
  const isLine = mark === 'line' || mark === 'dashes';
  const dataset = {
    label,
    data,
    hidden,
    showLine: isLine,
    borderColor: ink,
    backgroundColor: mark === 'rings' ? 'transparent' : ink,
    borderWidth: mark === 'dots' ? 0 : width,
    borderDash: mark === 'dashes' ? [5, 4] : [],
    pointRadius: mark === 'rings' ? 7 : isLine && data.length > 1 ? 0 : data.length > 80 || innerWidth < 640 ? 2.2 : 3.2,
    pointHoverRadius: mark === 'rings' ? 8 : 4.5,
  };
  return { label, colour: ink, mark, datasets: data.length > 0 ? [dataset] : [] };
}

/** @param {string} label @param {string} ink @param {Point[]} points @param {80 | 95} level @param {Point} [from] @returns {Layer} */
export function intervals(label, ink, points, level, from) {
  const style = { label, borderWidth: 0, pointRadius: 0, pointHoverRadius: 0, backgroundColor: ink, borderColor: ink };
  const [low, high] = /** @type {const} */ ([`lower${level}`, `upper${level}`]);
  /** @param {typeof low | typeof high} bound */
  const start = (bound) => joint(from && { year: from.year, value: from[bound] });
  const lower = { ...style, data: [...start(low), ...points.map((p) => ({ x: p.year, y: p[low] }))] };
  const tops = points.map((p) => ({ x: p.year, y: p[high], text: `${figure(p[low])} – ${figure(p[high])}` }));
  const upper = { ...style, data: [...start(high), ...tops] };
  return { label, colour: ink, mark: 'area', datasets: points.length > 0 ? [lower, { ...upper, fill: '-1' }] : [] };
}

/** Only the edges of an interval have no points to hover over. @param {ChartDataset<'line', Datum[]>} dataset */
const isBound = (dataset) => dataset.pointHoverRadius === 0;

/** @param {Point[]} points @param {Point} [from] The estimate at the origin, from which the fan opens. */
export const fan = (points, from) => (points.length === 0 ? [] : [
  layer('Forecast', 'line', colour('accent'), points, { from, width: 2.5 }),
  intervals('80% interval', colour('accent', 0.26), points, 80, from),
  intervals('95% interval', colour('accent', 0.14), points, 95, from),
]);

/** @param {Forecast[]} scenarios @param {boolean} [per100k] */
export const scenarioLayers = (scenarios, per100k) => scenarios.map(({ scenario = '', points }, i) =>
  layer(scenario, 'dashes', seriesColour(i + 2), per100k ? inRates([], points)[1] : points));

/** Counts and a forecast for each 100,000, in the years whose people are known. @param {Total[]} counts @param {Point[]} points */
export const inRates = (counts, points) => /** @type {[Total[], Point[]]} */ ([
  counts.flatMap(({ year, per100k }) => (per100k === undefined ? [] : [{ year, value: per100k }])),
  points.flatMap(({ year, per100k }) => (per100k ? [{ year, ...per100k }] : [])),
]);

/** @param {Value | undefined} from @returns {Datum[]} */
const joint = (from) => (from ? [{ x: from.year, y: from.value }] : []);

/**
 * @param {string} label
 * @param {Layer[]} layers The first is drawn on top.
 * @param {{ size?: string, isWhole?: boolean, isNorm?: boolean, isLabelled?: boolean }} options
 *   A norm may fall by many powers of ten. A labelled chart names each line at its end.
 */
export function yearChart(label, layers, { size, isNorm, isWhole = !isNorm, isLabelled } = {}) {
  const shown = layers.filter((one) => one.datasets.length > 0);
  const datasets = shown.flatMap((one) => one.datasets);
  const legend = shown.map((one) => ({ ...one, datasets: one.datasets.map((dataset) => datasets.indexOf(dataset)) }));
  const years = datasets.flatMap((dataset) => dataset.data.map((datum) => datum.x));
  const [first, last] = [Math.min(...years), Math.max(...years)];
  const values = datasets.flatMap((dataset) => dataset.data.map((datum) => datum.y));
  const type = isNorm && Math.max(...values) > 100 * Math.min(...values) ? 'logarithmic' : 'linear';

  // The scale is for the counts and the middle forecast. A far wider interval is cut off, and shows whole on the log scale.
  const highest = Math.max(...datasets.filter((one) => !isBound(one)).flatMap((dataset) => dataset.data.map((point) => point.y)));
  const max = !isNorm && highest > 0 && Math.max(...values) > WIDEST * highest ? roundUp(HEADROOM * highest) : undefined;
  const offersLog = !isNorm && (max !== undefined || highest > WIDE_RANGE * Math.min(...values));
  /** @param {{ raw: unknown }} item */
  const datum = (item) => /** @type {Datum} */ (item.raw);
  return chart(label, {
    type: 'line',
    data: { datasets },
    plugins: isLabelled ? [endLabels(legend.filter((entry) => entry.mark === 'line'))] : [],
    options: {
      interaction: { mode: 'nearest', axis: 'x', intersect: false },
      clip: max === undefined ? false : 8,
      layout: { padding: ({ chart: { width } }) => ({ top: 8, right: isLabelled ? labelRoom(width) : 8 }) },
      scales: {
        x: {
          type: 'linear',
          min: first - 0.5,
          max: last + 0.5,
          grid: { display: false },
          ticks: { precision: 0, includeBounds: false, maxRotation: 0, autoSkipPadding: 16, callback: (year) => `${year}` },
        },
        y: !isWhole
          ? { type, max, border: { display: false },
            ticks: { maxTicksLimit: isNorm ? 6 : 9, callback: (value) => figure(Number(value)) } }
          : { type: 'linear', max, border: { display: false }, ticks: { maxTicksLimit: 9, precision: 0, callback: countTick } },
      },
      plugins: {
        tooltip: {
          filter: (item) => datum(item).text !== undefined,
          callbacks: {
            title: (items) => items.slice(0, 1).map((item) => `${datum(item).x}`),
            label: (item) => `${item.dataset.label}: ${datum(item).text}`,
          },
        },
      },
    },
  }, legend, size, offersLog);
}

/** @param {number} width */
const labelRoom = (width) => Math.min(150, width / 4);

/** @param {import('./charts.js').LegendEntry[]} lines @returns {Plugin<'line'>} */
const endLabels = (lines) => ({
  id: 'endLabels',
  afterDatasetsDraw(drawn) {
    const { ctx: pen, chartArea: { right, bottom } } = drawn;
    const ends = lines.filter((line) => drawn.isDatasetVisible(line.datasets[0]))
      .map((line) => ({ ...line, y: drawn.getDatasetMeta(line.datasets[line.datasets.length - 1]).data.at(-1)?.y ?? 0 }))
      .sort((a, b) => a.y - b.y);

    // Labels that would overlap are pushed down, and then back up from the foot of the chart.
    ends.forEach((end, i) => Object.assign(end, { y: Math.max(end.y, (ends[i - 1]?.y ?? -Infinity) + 15) }));
    ends.toReversed().forEach((end, i, upwards) => Object.assign(end, { y: Math.min(end.y, (upwards[i - 1]?.y ?? bottom + 15) - 15) }));
    pen.save();
    Object.assign(pen, { font: `600 12px ${Chart.defaults.font.family}`, textBaseline: 'middle', textAlign: 'left' });
    for (const { label, colour: ink, y } of ends) {
      const letters = [...label];
      const fits = letters.findLastIndex((_, i) => pen.measureText(letters.slice(0, i + 1).join('')).width < labelRoom(drawn.width) - 14);
      Object.assign(pen, { fillStyle: ink }).fillText(fits === letters.length - 1
        ? label
        : `${letters.slice(0, fits + 1).join('')}…`, right + 2, y);
    }
    pen.restore();
  },
});

/** A phone has no room for long numbers. @param {string | number} value */
export const countTick = (value) =>
  Number(value).toLocaleString(undefined, innerWidth < 640 ? { notation: 'compact', maximumSignificantDigits: 7 } : {});
