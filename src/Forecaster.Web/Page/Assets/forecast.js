// The first tab of a series: the fan chart, the table and the downloads.
import { download, get } from './api.js';
import { colour } from './charts.js';
import { button, card, empty, facts, failure, fill, h, hint, notice, spread, stack, table, tiles } from './dom.js';
import { flagText, holdText } from './flags.js';
import { decimal, exact, figure, group, range, sentence, signed, whole, words } from './format.js';
import { refresh, seriesLink } from './links.js';
import { runButton } from './runs.js';
import { fitText, wasMoved } from './totals.js';
import { fan, intervals, layer, yearChart } from './year-chart.js';

/** @import { Flag, Forecast, History, Series } from './types' */
/** @import { Layer } from './year-chart.js' */

const MOST_EARLIER = 5;
const MOST_FLAGS = 3;

/** @param {Series} series */
export async function forecastTab(series) {
  const { history, forecast } = series;
  const { region, indicator, counts } = history;
  const flags = (await get('v1/flags', { region, indicator })).items
    .filter((one) => !one.revised && !one.confirmed).map((one) => one.flag);
  const status = h('div', { role: 'status' });
  const layers = [
    ...seriesLayers(history, forecast),
    layer('Flagged', 'rings', colour('bad'), unheld(history).filter((count) => flags.some((flag) => flag.year === count.year))),
    earlierVersions(history, forecast),
  ];
  return stack(
    ...warnings(series, flags, status),
    status,
    forecast && headline(history, forecast),
    counts.length > 0 || forecast
      ? card(spread(h('h2', {}, 'Counts and forecast'), downloads(series, status)), yearChart(`Fan chart of ${indicator}`, layers))
      : card('Counts and forecast', empty(`This region has no total of ${indicator}.`)),
    forecast && numbers(forecast),
    forecast?.details && detailsCard(forecast.details));
}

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

/** @param {Series} series @param {Element} status */
function downloads({ history: { region, indicator, counts }, forecast }, status) {
  /** @param {string} content @param {string} format */
  function save(content, format) {
    const action = () => download({ region, indicator, content, format }).catch((error) => fill(status, failure(error)));
    const element = button(`${content}.${format}`, action, 'quiet');
    element.setAttribute('aria-label', `Download ${content}.${format}`);
    return element;
  }
  return h('div', { class: 'row downloads' },
    forecast && save('forecast', 'csv'), forecast && save('forecast', 'xlsx'), counts.length > 0 && save('counts', 'csv'));
}

/** @param {History} history @param {Forecast | undefined} latest @returns {Layer} */
function earlierVersions({ versions }, latest) {
  const earlier = versions.map((one) => one.forecast).filter((one) => one !== latest && one.points.length > 0).slice(-MOST_EARLIER);
  const ink = colour('series-1');
  const datasets = earlier.flatMap((one) => layer(`Version ${one.version}`, 'dashes', ink, one.points, { width: 1.5 }).datasets);
  return { label: 'Earlier versions', colour: ink, mark: 'dashes', datasets };
}

/** @param {Series} series @param {Flag[]} flags @param {Element} status */
function warnings({ caller, history, forecast }, flags, status) {
  const last = history.counts.at(-1);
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
    waiting && h('div', { class: 'notice row spread' }, waiting, caller.role === 'admin' && runButton(status, refresh)),
  ];
}

/** @param {History} history @param {Forecast} forecast */
function headline(history, { points, origin }) {
  const counts = unheld(history);
  const base = counts.find((count) => count.year === origin);
  const last = points[points.length - 1];
  /** @param {import('./types').Point} point @returns {[string, string, string]} */
  const tile = (point) => [`Forecast for ${point.year}`, whole(point.value), `95%: ${range(point.lower95, point.upper95)}`];
  const growth = base && base.value > 0 ? 100 * ((last.value / base.value) ** (1 / (last.year - origin)) - 1) : undefined;
  return tiles(
    base && [`Count for ${origin}`, exact(base.value), base.status === 'final' ? `counted since ${counts[0].year}` : base.status],
    tile(points[0]),
    points.length > 1 && tile(last),
    base && [`Change to ${last.year}`, signed(last.value - base.value), growth === undefined ? undefined : `${decimal(growth)}% a year`]);
}

/** @param {import('./types').Point} point */
const perHead = ({ per100k: rate }) => (rate ? `${exact(rate.value)} (${exact(rate.lower95)} – ${exact(rate.upper95)})` : '–');

/** @param {Forecast} forecast */
const numbers = (forecast) => card('By year',
  table('Forecast by year', [
    ['Year', (point) => `${point.year}`],
    ['Forecast', (point) => h('strong', {}, whole(point.value)), 'number'],
    ['80% interval', (point) => range(point.lower80, point.upper80), 'number optional'],
    ['95% interval', (point) => range(point.lower95, point.upper95), 'number'],
    forecast.points.some((point) => point.per100k) && ['Per 100,000, and 95% interval', perHead, 'number'],
    forecast.points[0].unconditional !== undefined && ['Without assumptions', (point) => whole(point.unconditional), 'number optional'],
    forecast.points[0].alone !== undefined && ['Without its siblings', (point) => whole(point.alone), 'number optional'],
    wasMoved(forecast) && ['Before reconciliation', (point) => whole(point.unreconciled), 'number optional'],
  ], forecast.points),
  forecast.reconciliation && hint(fitText(forecast.reconciliation).join(' '), ' ', seriesLink(forecast, 'See the totals', 'totals')),
  forecast.version > 1 && hint(seriesLink(forecast, `Why it changed from version ${forecast.version - 1}`, 'changes')));

/** @param {Record<string, number | string>} details */
export const detailsCard = (details) => card('What the model found',
  facts(Object.entries(details).map(([name, value]) => [words(name), typeof value === 'number' ? figure(value) : value])));
