// The first tab of a series: the fan chart, the regions within it, the numbers and the downloads.
import { download, get } from './api.js';
import { colour } from './charts.js';
import { card, empty, facts, fill, h, hint, noted, notice, onRequest, row, saveButton, spread, stack, tiles } from './dom.js';
import { flagText, holdText } from './flags.js';
import { decimal, exact, figure, group, plural, range, sentence, signed, whole, words } from './format.js';
import { refresh, seriesLink } from './links.js';
import { regionTable } from './regions.js';
import { runButton } from './runs.js';
import { surprises } from './surprises.js';
import { between, num, table, yearOf } from './table.js';
import { targetCard } from './targets.js';
import { fitText, wasMoved } from './totals.js';
import { fan, inRates, intervals, layer, scenarioLayers, yearChart } from './year-chart.js';

/** @import { Flag, Forecast, History, Point, Series } from './types' */
/** @import { Layer } from './year-chart.js' */

const MOST_EARLIER = 5;
const MOST_FLAGS = 3;

/** @param {Series['history']} history */
const countsLabel = (history) => (history.counts.length > 0 ? 'Count' : 'Sum of counts');

/** @param {Series} series @param {URLSearchParams} query */
export async function forecastTab(series, query) {
  const { history, forecast, line, per100k } = series;
  const { region, indicator } = history;
  const flags = (await get('v1/flags', { region, indicator })).items
    .filter((one) => !one.revised && !one.confirmed && !one.flag.held).map((one) => one.flag);
  const status = h('div', { role: 'status' });
  const [rates, ahead] = inRates(line.counts, forecast?.points ?? []);
  const layers = per100k ? [layer(countsLabel(history), 'dots', colour('ink'), rates), ...fan(ahead)] : [
    ...(history.counts.length > 0 || line.counts.length === 0
      ? seriesLayers(history, forecast)
      : [...pastLayers(series), ...fan(forecast?.points ?? [])]),
    layer('Flagged', 'rings', colour('bad'), unheld(history).filter((count) => flags.some((flag) => flag.year === count.year))),
    earlierVersions(history, forecast),
  ];
  const unit = per100k ? ', per 100,000' : '';
  const title = h('h2', {}, `Counts and forecast${unit}`);
  const within = line.children > 0
    && regionTable('Regions within it', { parent: region, indicator, per100k }, query, series);
  const basis = per100k ? rateBasis(line.counts) : [];
  return noted(basis, stack(
    ...warnings(series, flags, status),
    status,
    ...basis.map((text) => notice('', text)),
    forecast && headline(series, forecast),
    layers.some((one) => one.datasets.length > 0)
      ? card(spread(title, downloads(series)),
        fanChart(series, layers, within ? 'middling' : ''))
      : card(title, empty(`This region has no total of ${indicator}${per100k ? ' in a year whose people are known' : ''}.`)),
    within && card(spread(h('h2', {}, `${plural(line.children, 'region')} within it${unit}`), familyDownloads(history)), within),
    within && card('Who is worse than expected?',
      onRequest('Set their latest counts against the forecasts', () => surprises(region, indicator))),
    forecast && numbers(forecast),
    forecast && targetCard(series),
    forecast?.details && detailsCard(forecast.details)));
}

/** Says so where the people were not counted in the last year of the cases. @param {import('./types').Total[]} counts */
function rateBasis(counts) {
  const last = counts.findLast((count) => count.per100k !== undefined);
  return last && last !== counts.at(-1)
    ? [`The population was last counted in ${last.year}. Later counts have no rate, and the forecast’s rates rest on a forecast of it.`]
    : [];
}

/**
 * Scenarios may take seconds to work out, so their lines come later.
 * @param {Series} series @param {Layer[]} layers @param {string} size
 */
function fanChart({ history: { region, indicator }, forecast, per100k }, layers, size) {
  /** @param {Layer[]} more */
  const draw = (more) => yearChart(`Fan chart of ${indicator}`, [...layers, ...more], { isWhole: !per100k, size });
  const place = h('div', {}, draw([]));
  if (forecast) {
    // The tab of scenarios tells of a failure.
    get('v1/series/scenarios', { region, indicator })
      .then(({ items }) => items.length > 0 && fill(place, draw(scenarioLayers(items, per100k))), () => {});
  }
  return place;
}

/** Its own counts, or else the sum of those within it. @param {Series} series */
export const pastLayers = ({ history, line }) => [
  layer(countsLabel(history), 'dots', colour('ink'), line.counts),
  layer('Sum without the stale regions', 'rings', colour('ink'), [partialSum(history, line) ?? []].flat()),
];

/**
 * The sum that a forecast starts from, where it leaves out regions whose counts ended long ago. The whole sum ends with theirs.
 * @param {History} history @param {import('./types').Line} line
 */
const partialSum = (history, { series, counts }) =>
  (history.counts.length === 0 && series?.count && series.count.year > (counts.at(-1)?.year ?? Infinity) ? series.count : undefined);

/** The counts with what the forecast uses in place of the held ones, which would flatten a chart. @param {History} history */
const unheld = ({ counts, holds }) => counts.flatMap((count) => {
  const hold = holds.find((one) => one.year === count.year);
  return !hold ? [count] : hold.kept === undefined || group(hold) ? [] : [{ ...count, value: hold.kept }];
});

/**
 * Counts, estimates and the fan. A series that nobody counts has its model's past predictions instead.
 * @param {History} history @param {Forecast} [forecast] @returns {Layer[]}
 */
export function seriesLayers(history, forecast) {
  const [counts, { estimates, predictions }] = [unheld(history), history];
  const [label, past] = counts.length > 0 ? ['Estimate', estimates] : ['Expected a year ahead', predictions];
  const line = layer(label, 'line', colour('muted'), past, { width: 1.25 });

  // An estimate of exact yearly counts has no interval to show.
  const band = intervals('Its 95% interval', colour('muted', 0.16), past.some((one) => one.upper95 > one.lower95) ? past : [], 95);
  return [
    layer('Count', 'dots', colour('ink'), counts),
    { ...line, datasets: [...line.datasets, ...band.datasets] },
    ...fan(forecast?.points ?? [], past.find((one) => one.year === forecast?.origin)),
  ];
}

/** @param {Series} series */
function downloads({ history: { region, indicator, counts }, forecast }) {
  /** @param {string} content @param {string} format */
  const save = (content, format) =>
    saveButton(`${content}.${format}`, `Download ${content}.${format}`,
      () => download('v1/series/download', { region, indicator, content, format }));
  return h('div', { class: 'row downloads' },
    forecast && save('forecast', 'csv'), forecast && save('forecast', 'xlsx'), counts.length > 0 && save('counts', 'csv'));
}

/** Every year of the children's forecasts. @param {History} history */
const familyDownloads = ({ region, indicator }) => h('div', { class: 'row downloads' }, ...['csv', 'xlsx'].map((format) =>
  saveButton(`forecasts.${format}`, `Download their forecasts.${format}`,
    () => download('v1/export', { parent: region, indicator, format }))));

/** @param {History} history @param {Forecast | undefined} latest @returns {Layer} */
function earlierVersions({ versions }, latest) {
  const earlier = versions.map((one) => one.forecast).filter((one) => one !== latest && one.points.length > 0).slice(-MOST_EARLIER);
  const ink = colour('series-1');
  const datasets = earlier.flatMap((one) => layer(`Version ${one.version}`, 'dashes', ink, one.points, { width: 1.5 }).datasets);
  return { label: 'Earlier versions', colour: ink, mark: 'dashes', datasets };
}

/** @param {Series} series @param {Flag[]} flags @param {Element} status */
function warnings({ caller, history, forecast, line }, flags, status) {
  const last = history.counts.at(-1) ?? line.counts.at(-1);
  const waiting = !last || history.failure || history.endedIn ? undefined
    : !forecast ? 'There is no forecast yet. The next run makes one.'
    : last.year > forecast.origin ? `The count for ${last.year} came after this forecast. The next run takes it in.`
    : undefined;
  return [
    history.failure && notice('bad', `It cannot be forecast: ${history.failure}.`),
    history.endedIn !== undefined && notice('', `The region ended in ${history.endedIn}.`
      + (history.successors.length > 0 ? ` It was replaced by ${history.successors.join(', ')}.` : '')),
    ...(forecast?.warnings ?? []).map(({ kind, message }) => notice('warn', `${words(kind)}: ${message}.`)),
    ...history.holds.slice(-MOST_FLAGS).map((hold) => notice('warn', holdText(hold))),
    forecast?.reconciliation?.note && notice('warn', sentence(forecast.reconciliation.note)),
    !forecast && history.versions.length > 0 && notice('warn', 'The last forecast was retracted.'),
    ...flags.slice(0, MOST_FLAGS).map((flag) => notice('warn', flagText(flag))),
    (history.holds.length > 0 || flags.length > 0) && row(h('a', { href: '#/attention' }, 'Deal with what needs attention')),
    waiting && h('div', { class: 'notice row spread' }, waiting, caller.role === 'admin' && runButton(status, refresh)),
  ];
}

/** @param {Series} series @param {Forecast} forecast */
function headline({ history, line }, { points, origin }) {
  const partial = partialSum(history, line);
  const base = partial ?? line.counts.findLast((count) => count.year <= origin);
  const status = history.counts.find((count) => count.year === base?.year)?.status;
  const remark = partial ? 'summed, without the regions whose counts ended long before'
    : !status ? 'summed from the regions within'
    : status === 'final' ? `counted since ${line.counts[0]?.year}` : status;
  const last = points[points.length - 1];
  /** @param {Point} point @returns {[string, string, string]} */
  const tile = (point) => [`Forecast for ${point.year}`, whole(point.value), `95%: ${range(point.lower95, point.upper95)}`];
  const growth = base && base.value > 0 ? 100 * ((last.value / base.value) ** (1 / (last.year - base.year)) - 1) : undefined;
  return tiles(
    base && [`Count for ${base.year}`, exact(base.value), remark],
    tile(points[0]),
    points.length > 1 && tile(last),
    base && [`Change to ${last.year}`, signed(last.value - base.value), growth === undefined ? undefined : `${decimal(growth)}% a year`]);
}

/** @param {Point} point */
const perHead = ({ per100k: rate }) =>
  (rate ? h('span', {}, num(rate.value, exact), ' (', between(rate.lower95, rate.upper95, exact), ')') : '–');

/** @param {Forecast} forecast */
const numbers = (forecast) => card('By year',
  table('Forecast by year', [
    ['Year', (point) => yearOf(point.year)],
    ['Forecast', (point) => h('strong', {}, num(point.value)), 'number'],
    ['80% interval', (point) => between(point.lower80, point.upper80), 'number optional'],
    ['95% interval', (point) => between(point.lower95, point.upper95), 'number'],
    forecast.points.some((point) => point.per100k) && ['Per 100,000, and 95% interval', perHead, 'number'],
    forecast.points[0].unconditional !== undefined && ['Without assumptions', (point) => num(point.unconditional), 'number optional'],
    forecast.points[0].alone !== undefined && ['Without its siblings', (point) => num(point.alone), 'number optional'],
    wasMoved(forecast) && ['Before reconciliation', (point) => num(point.unreconciled), 'number optional'],
  ], forecast.points),
  forecast.reconciliation && hint(fitText(forecast.reconciliation).join(' '), ' ', seriesLink(forecast, 'See the totals', 'totals')),
  forecast.version > 1 && hint(seriesLink(forecast, `Why it changed from version ${forecast.version - 1}`, 'changes')));

/** @param {Record<string, number | string>} details */
export const detailsCard = (details) => card('What the model found',
  facts(Object.entries(details).map(([name, value]) => [words(name), typeof value === 'number' ? figure(value) : value])));
