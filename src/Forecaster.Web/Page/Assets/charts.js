// What every chart has in common: colours, a legend of real buttons, and reading it with the arrow keys.
import { button, h } from './dom.js';
import { pictureButton } from './picture.js';

/** @import { ChartConfiguration } from 'chart.js' */

/** @typedef {'line' | 'dashes' | 'dots' | 'rings' | 'area'} Mark */
/** @typedef {{ label: string, colour: string, mark: Mark, datasets: number[] }} LegendEntry */

/** @param {string} name Of a colour in base.css. @param {number} opacity */
export const colour = (name, opacity = 1) =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim() + Math.round(opacity * 255).toString(16).padStart(2, '0');

/** @param {number} index @param {number} [opacity] */
export const seriesColour = (index, opacity) => colour(index % 8 === 0 ? 'accent' : `series-${index % 8}`, opacity);

export function prepareCharts() {
  // Chart.js keeps every chart until it is told to let go.
  Object.values(Chart.instances).filter((old) => old.canvas.dataset.shown && !old.canvas.isConnected).forEach((old) => old.destroy());
  Object.assign(Chart.defaults, { color: colour('muted'), borderColor: colour('line'), animation: false, maintainAspectRatio: false });
  Object.assign(Chart.defaults.plugins.tooltip, { padding: 10, boxPadding: 4, backgroundColor: '#17212bee' });
  Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;
  Chart.defaults.plugins.legend.display = false;
}

/**
 * @param {string} label What a screen reader calls it.
 * @param {ChartConfiguration<'line'> | ChartConfiguration<'bar'>} configuration
 * @param {LegendEntry[]} legend
 * @param {string} [size] short or tall.
 * @param {boolean} [offersLog] Whether the reader may switch to a log scale.
 */
export function chart(label, configuration, legend, size = '', offersLog = false) {
  prepareCharts();
  const canvas = h('canvas', { role: 'img', 'aria-label': `${label}. The arrow keys read its values.`, tabindex: 0 });
  const plot = h('div', { class: `plot ${size}` }, canvas);
  const drawn = new Chart(canvas, /** @type {ChartConfiguration} */ (configuration));
  drawn.options.onResize = () => canvas.setAttribute('data-shown', 'true');
  const spoken = h('p', { class: 'unseen', 'aria-live': 'polite' });
  readByKeyboard(drawn, spoken);
  const entries = legend.length > 1 ? legend.map((entry) => legendButton(drawn, entry)) : [];
  const save = pictureButton(label, plot, () => {
    const datasets = drawn.data.datasets.map((one, i) => ({ ...one, data: [...one.data], hidden: !drawn.isDatasetVisible(i) }));
    return {
      configuration: /** @type {ChartConfiguration} */ ({ ...configuration, data: { labels: configuration.data.labels, datasets } }),
      legend: legend.filter((entry) => drawn.isDatasetVisible(entry.datasets[0])),
      remarks: drawn.config.options?.scales?.y?.max === undefined ? [] : ['The intervals reach above the top of the chart.'],
    };
  });
  return h('figure', {}, plot, h('div', { class: 'legend' }, ...entries, offersLog && logButton(drawn), save), spoken);
}

/** @param {import('chart.js').Chart} drawn */
function logButton(drawn) {
  const axis = () => /** @type {{ type: string, max?: number }} */ (drawn.config.options?.scales?.y);
  const { max } = axis();
  const toggle = button('Log scale', () => {
    const isLog = axis().type === 'linear';
    Object.assign(axis(), { type: isLog ? 'logarithmic' : 'linear', max: isLog ? undefined : max });
    toggle.textContent = isLog ? 'Linear scale' : 'Log scale';
    drawn.update();
  });
  return toggle;
}

/** @param {import('chart.js').Chart} drawn @param {LegendEntry} entry */
function legendButton(drawn, entry) {
  const toggle = button(entry.label, () => {
    const shown = !drawn.isDatasetVisible(entry.datasets[0]);
    entry.datasets.forEach((index) => drawn.setDatasetVisibility(index, shown));
    toggle.setAttribute('aria-pressed', `${shown}`);
    drawn.update();
  });
  const swatch = h('span', { class: `swatch ${entry.mark}` });
  swatch.style.borderColor = entry.colour;
  toggle.prepend(swatch);
  toggle.setAttribute('aria-pressed', `${drawn.isDatasetVisible(entry.datasets[0])}`);
  return toggle;
}

/** @param {import('chart.js').Chart} drawn @param {Element} spoken */
function readByKeyboard(drawn, spoken) {
  /** @type {Record<string, number | undefined>} */
  const steps = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1, Home: -Infinity, End: Infinity };
  const axis = drawn.options.indexAxis ?? 'x';
  let place = -1;
  drawn.canvas.addEventListener('keydown', (event) => {
    const step = steps[event.key];
    const marks = drawn.getSortedVisibleDatasetMetas().flatMap((meta) =>
      meta.data.map((mark, index) => ({ datasetIndex: meta.index, index, at: Math.round(mark[axis]) })));
    if (step === undefined || event.altKey || marks.length === 0) {
      return;
    }
    event.preventDefault();
    const places = [...new Set(marks.map((mark) => mark.at))].sort((a, b) => a - b);
    place = Math.max(0, Math.min(places.length - 1, place + step));
    drawn.tooltip?.setActiveElements(marks.filter((mark) => mark.at === places[place]), { x: 0, y: 0 });
    drawn.render();
    spoken.textContent = [drawn.tooltip?.title ?? [], ...(drawn.tooltip?.body ?? []).map((part) => part.lines)].flat().join('. ');
  });
  drawn.canvas.addEventListener('blur', () => {
    drawn.tooltip?.setActiveElements([], { x: 0, y: 0 });
    drawn.render();
  });
}
