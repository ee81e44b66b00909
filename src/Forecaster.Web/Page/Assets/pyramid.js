// The age pyramid of a forecast that has groups, for any year that is counted or forecast.
import { chart, colour, seriesColour } from './charts.js';
import { card, h, noted, slot, spread, stack } from './dom.js';
import { whole } from './format.js';
import { remember } from './links.js';
import { planningCards } from './planning.js';
import { between, num, table } from './table.js';
import { countTick } from './year-chart.js';

/** @import { Forecast, History } from './types' */

/** @typedef {{ sex: string, age: string, year: number, value: number, lower80?: number, upper80?: number }} Cell */

/** @param {History} history @param {Forecast} forecast @param {URLSearchParams} query */
export function pyramidTab({ groupCounts }, forecast, query) {
  const { origin } = forecast;
  /** @type {Cell[]} */
  const cells = [
    ...groupCounts.flatMap(({ sex, age, year, value }) => (age ? [{ sex: sex ?? 'all', age, year, value }] : [])),
    ...(forecast.groups ?? []).flatMap(({ sex, age, points }) =>
      (age ? points.map((point) => ({ ...point, sex: sex ?? 'all', age })) : [])),
  ];
  const years = [...new Set(cells.map((cell) => cell.year))].sort((a, b) => a - b);
  const lastCounted = years.findLast((year) => year <= origin);

  // One scale for all years, so that a change of year shows as a change of shape.
  const widest = cells.reduce((most, cell) => Math.max(most, cell.value), 1);
  const asked = years.indexOf(Number(query.get('year')));
  const slider = h('input', { type: 'range', min: 0, max: years.length - 1, value: asked < 0 ? years.length - 1 : asked });
  const title = h('h2');
  const [picture, numbers] = [slot(), slot()];
  function show() {
    const year = years[slider.valueAsNumber];
    const shown = cells.filter((cell) => cell.year === year);
    const base = year > origin ? cells.filter((cell) => cell.year === lastCounted) : [];
    title.textContent = `Ages in ${year}, ${shown.some((cell) => cell.lower80 !== undefined) ? 'forecast' : 'counted'}`;
    slider.setAttribute('aria-valuetext', `${year}`);
    picture.load(async () => pyramid(title.textContent, shown, base, widest));
    numbers.load(async () => noted([`${title.textContent}.`], groupTable(shown)));
  }
  slider.addEventListener('input', show);
  slider.addEventListener('change', () => remember({ year: years[slider.valueAsNumber] }));
  show();
  return stack(
    card(spread(title, h('label', {}, 'Year', slider)), picture.element),
    ...planningCards(forecast, query), card('By age', numbers.element));
}

/** @param {Cell[]} cells */
const agesOf = (cells) => [...new Set(cells.map((cell) => cell.age))].sort((a, b) => parseInt(a, 10) - parseInt(b, 10));

/** Men first, who by custom stand on the left. Both sexes together show only where nothing finer does. @param {Cell[]} cells */
function sexesOf(cells) {
  const sexes = ['male', 'female'].filter((sex) => cells.some((cell) => cell.sex === sex));
  return sexes.length > 0 ? sexes : ['all'];
}

/** @param {string} sex */
const nameOf = (sex) => (sex === 'male' ? 'Men' : sex === 'female' ? 'Women' : 'People');

/** @param {Cell[]} cells @param {string} sex @param {string} age */
const find = (cells, sex, age) => cells.find((cell) => cell.sex === sex && cell.age === age);

/** @param {string} label @param {Cell[]} cells @param {Cell[]} base The last count, drawn as an outline. @param {number} widest */
function pyramid(label, cells, base, widest) {
  const [ages, sexes] = [agesOf(cells).reverse(), sexesOf(cells)];
  /** @param {Cell[]} from @param {string} sex */
  const bars = (from, sex) => ages.map((age) => (find(from, sex, age)?.value ?? NaN) * (sex === 'male' ? -1 : 1));
  const shape = { grouped: false, categoryPercentage: 1, barPercentage: ages.length > 40 ? 1 : 0.88 };
  const filled = sexes.map((sex) =>
    ({ ...shape, label: nameOf(sex), data: bars(cells, sex), backgroundColor: seriesColour(sex === 'female' ? 1 : 0, 0.75), order: 1 }));
  const outline = { ...shape, backgroundColor: 'transparent', borderColor: colour('ink', 0.7), borderWidth: 1 };
  const outlined = sexes.filter((sex) => ages.some((age) => find(base, sex, age)))
    .map((sex) => ({ ...outline, label: `${nameOf(sex)} in ${base[0].year}`, data: bars(base, sex) }));
  /** @type {import('./charts.js').LegendEntry[]} */
  const legend = filled.map((one, i) => ({ label: one.label, colour: one.backgroundColor, mark: 'area', datasets: [i] }));
  if (outlined.length > 0) {
    const datasets = outlined.map((_, i) => filled.length + i);
    legend.push({ label: `Counted in ${base[0].year}`, colour: outline.borderColor, mark: 'line', datasets });
  }
  return chart(label, {
    type: 'bar',
    data: { labels: ages, datasets: [...filled, ...outlined] },
    options: {
      indexAxis: 'y',
      interaction: { mode: 'index', axis: 'y', intersect: false },
      scales: {
        x: {
          suggestedMin: sexes.includes('male') ? -widest : 0,
          suggestedMax: widest,
          ticks: { maxRotation: 0, precision: 0, callback: (value) => countTick(Math.abs(Number(value))) },
        },
        y: { grid: { display: false }, border: { display: false } },
      },
      plugins: { tooltip: { callbacks: { label: (item) => `${item.dataset.label}: ${whole(Math.abs(Number(item.raw)))}` } } },
    },
  }, legend, 'tall');
}

/** @param {Cell[]} cells */
function groupTable(cells) {
  const hasIntervals = cells.some((cell) => cell.lower80 !== undefined);
  /** @param {Cell | undefined} cell */
  const interval = (cell) => cell?.lower80 !== undefined && cell.upper80 !== undefined && between(cell.lower80, cell.upper80);
  /** @param {string} sex @returns {([string, (age: string) => Node | string | false, string] | false)[]} */
  const layout = (sex) => [
    [nameOf(sex), (age) => num(find(cells, sex, age)?.value), 'number'],
    hasIntervals && ['80% interval', (age) => interval(find(cells, sex, age)), 'number optional muted'],
  ];
  return table('By age', [['Age', (age) => age], ...sexesOf(cells).flatMap(layout)], agesOf(cells));
}
