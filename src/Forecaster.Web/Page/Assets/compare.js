// Up to eight series on one chart, as counts, rates or an index.
import { get } from './api.js';
import { seriesColour } from './charts.js';
import { button, card, empty, h, hint, onTyping, picker, row, slot, sourced, spread, stack } from './dom.js';
import { decimal, exact, rate } from './format.js';
import { compareAddress, MOST_COMPARED, seriesLink } from './links.js';
import { troubleBadges, troubles } from './regions.js';
import { num, table } from './table.js';
import { inRates, intervals, layer, yearChart } from './year-chart.js';

/** @import { Line, Point, Total } from './types' */
/** @import { Column } from './table.js' */

/** @typedef {{ region: string, indicator: string }} Chosen */
/** @typedef {{ line: Line, chosen: Chosen, label: string, counts: Total[], points: Point[] }} Shown */

const MOST_YEARS = 5;
const MOST_BANDS = 4;

/** @param {URLSearchParams} query */
export async function compareView(query) {
  const asked = [...new Set(query.getAll('series'))].slice(0, MOST_COMPARED)
    .map((text) => ({ indicator: text.split(':', 1)[0], region: text.slice(text.indexOf(':') + 1) }));
  const pages = await Promise.all(asked.map((one) => get('v1/series', { ...one, per100k: one.indicator !== 'population' })));
  const isMixed = new Set(asked.map((one) => one.indicator)).size > 1;
  /** @type {Shown[]} */
  const series = asked.flatMap((chosen, i) => pages[i].items.map((line) =>
    ({ ...line, line, chosen, label: (line.name ?? line.region) + (isMixed ? `, ${chosen.indicator}` : '') })));
  const hasRates = series.length > 0 && series.every((one) => one.counts.some((count) => count.per100k !== undefined));
  const measures = { counts: 'Counts', ...(hasRates && { rates: 'Per 100,000' }), index: 'Index' };
  const measure = Object.keys(measures).find((one) => one === query.get('as')) ?? 'counts';
  const bases = (series[0]?.counts ?? []).map((count) => count.year)
    .filter((year) => series.every((one) => one.counts.some((count) => count.year === year && count.value > 0)));
  const base = bases.find((year) => `${year}` === query.get('base')) ?? bases.at(-1);

  /** @param {Chosen[]} chosen @param {Record<string, string>} changes */
  const go = (chosen, changes = {}) => location.assign(compareAddress(chosen, { as: measure, base: query.get('base') ?? '', ...changes }));
  const chosen = series.map((one) => one.chosen);
  const shown = series.map((one) => measured(one, measure, base));
  const unit = measure === 'rates' ? ' per 100,000' : measure === 'index' && base !== undefined ? `, ${base} = 100` : '';
  const title = `${isMixed ? 'Counts and forecasts' : chosen[0]?.indicator}${unit}`;
  const controls = row(picker('Show as', measures, measure, (as) => go(chosen, { as })), measure === 'index' && base !== undefined
    && picker('Base year', Object.fromEntries(bases.map((year) => [year, `${year}`])), `${base}`, (year) => go(chosen, { base: year })));
  const warned = series.filter((one) => troubles(one.line).length > 0).map((one) => `${one.label}: ${troubles(one.line).join(', ')}`);
  const view = stack(
    h('h1', {}, 'Compare'),
    series.length > 0 && card(spread(h('h2', {}, title), controls),
      measure === 'index' && base === undefined ? empty('They have no counted year in common to be the base.') : chart(shown, measure),
      hint('A solid line is counted, and a dashed one is the forecast.')),
    series.length > 0 && card('By year', numbers(shown, measure, title, (one) => go(chosen.filter((other) => other !== one)))),
    series.length < MOST_COMPARED && card('Add a series', adder(chosen, (one) => go([...chosen, one]))));
  view.dataset.title = series.map((one) => one.label).join(', ');
  return sourced(pages.flatMap((page) => page.sources), warned, view);
}

/** @param {Shown} one @param {string} measure @param {number | undefined} base @returns {Shown} */
function measured(one, measure, base) {
  const unit = (one.counts.find((count) => count.year === base)?.value ?? NaN) / 100;
  const [counts, points] = measure === 'rates' ? inRates(one.counts, one.points)
    : measure !== 'index' ? [one.counts, one.points]
    : Number.isNaN(unit) ? [[], []]
    : [one.counts.map(({ year, value }) => ({ year, value: value / unit })),
      one.points.map((p) => ({ ...p, value: p.value / unit, lower80: p.lower80 / unit, upper80: p.upper80 / unit }))];
  return { ...one, counts, points };
}

/** Many bands would hide the lines. @param {Shown[]} series @param {string} measure */
function chart(series, measure) {
  const parts = series.map(({ label, counts, points }, i) => {
    const last = counts.findLast((count) => count.year < points[0]?.year);
    const from = last && { year: last.year, value: last.value, lower80: last.value, upper80: last.value, lower95: last.value,
      upper95: last.value };
    const past = layer(label, 'line', seriesColour(i), counts);
    const datasets = [...past.datasets, ...layer(label, 'dashes', seriesColour(i), points, { from }).datasets];
    return { line: { ...past, datasets }, band: intervals(`${label}, 80%`, seriesColour(i, 0.13), points, 80, from) };
  });
  const bands = parts.flatMap((part) => part.band.datasets).map((one) => ({ ...one, hidden: series.length > MOST_BANDS }));
  const band = { ...parts[0].band, label: '80% intervals', datasets: bands };
  return yearChart('Comparison', [...parts.map((part) => part.line), band],
    { size: 'tall', isWhole: measure === 'counts', isLabelled: true });
}

/** @param {Shown[]} series @param {string} measure @param {string} title @param {(one: Chosen) => unknown} remove */
function numbers(series, measure, title, remove) {
  const ahead = series.flatMap((one) => one.points.map((point) => point.year));
  const all = [...new Set([...series.flatMap((one) => one.counts.at(-1)?.year ?? []), ...ahead])].sort((a, b) => a - b);
  const years = all.filter((_, i) => i === 0 || (all.length - 1 - i) % Math.ceil((all.length - 1) / MOST_YEARS) === 0);
  /** @param {number} value */
  const format = (value) => (measure === 'counts' ? exact(value) : measure === 'rates' ? rate(value) : decimal(value, 1));
  /** @param {Shown} one @param {number} year */
  function cell({ counts, points }, year) {
    const [count, point] = [counts, points].map((values) => values.find((one) => one.year === year));
    return h(count ? 'span' : 'i', {}, num((count ?? point)?.value, format));
  }
  /** @type {Column<Shown>[]} */
  const columns = years.map((year, i) => [`${year}`, (one) => cell(one, year), i > 0 && i < years.length - 1 ? 'number optional' : 'number',
    { saved: all.filter((other) => other <= year && other > (years[i - 1] ?? 0)).map((other) =>
      [`${other}`, ({ counts, points }) => [...counts, ...points].find((one) => one.year === other)?.value]) }]);
  /** @param {Shown} one */
  function removal(one) {
    const element = button('×', () => remove(one.chosen), 'plain');
    element.setAttribute('aria-label', `Remove ${one.label}`);
    return element;
  }
  return table('Compared series', [
    ['Series', (one) => h('span', { class: 'chips' }, seriesLink(one.chosen, one.label), troubleBadges(one.line)), 'text',
      { saved: [['Series', (one) => one.label], ['Warnings', (one) => troubles(one.line).join(';')]] }],
    ...columns,
    ['Remove', removal, 'unheaded number', { saved: [] }],
  ], series, { tools: [hint('Forecasts are in italics.')], remarks: [`The numbers are: ${title}.`] });
}

/** @param {Chosen[]} chosen @param {(one: Chosen) => unknown} add */
function adder(chosen, add) {
  const input = h('input',
    { type: 'search', class: 'wide', maxlength: 200, 'aria-label': 'Search series', placeholder: 'Name, code or indicator' });
  const results = slot();
  const show = () => results.load(async () => {
    const { items } = await get('v1/regions', { search: input.value, limit: 8 });
    const found = items.flatMap(({ region, name, series }) => series
      .filter(({ indicator }) => !chosen.some((one) => one.region === region && one.indicator === indicator))
      .map(({ indicator }) => button(h('span', {}, h('bdi', {}, name ?? region), ' ', h('span', { class: 'muted small' }, indicator)),
        () => add({ region, indicator }))));
    return found.length > 0 ? row(...found) : empty('No series matches.');
  });
  onTyping(input, show);
  show();
  return stack(input, results.element);
}
