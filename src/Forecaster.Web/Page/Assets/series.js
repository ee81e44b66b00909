// One series: its heading, and the tabs that it has something for.
import { get } from './api.js';
import { boundaryTab } from './boundary.js';
import { changesTab } from './changes.js';
import { compartmentsTab, compartmentsOf } from './compartments.js';
import { h, hint, later, picker, row, sourced, spread, stack } from './dom.js';
import { forecastTab } from './forecast.js';
import { time } from './format.js';
import { addressWith, compareAddress, seriesAddress, seriesChip, seriesLink } from './links.js';
import { modelsTab } from './models.js';
import { pyramidTab } from './pyramid.js';
import { recordTab } from './record.js';
import { scenariosTab } from './scenarios.js';
import { totalsTab } from './totals.js';

/** @import { Caller, Listed, Series } from './types' */

/** @typedef {{ id: string, label: string, content: () => Promise<Node> }} Tab */

/** @param {Caller} caller @param {URLSearchParams} query */
export async function seriesView(caller, query) {
  const region = query.get('region') ?? '';
  const siblings = await seriesOf(region);
  const indicator = query.get('indicator') ?? (siblings.find((one) => one.indicator === 'population') ?? siblings[0])?.indicator
    ?? 'population';
  const per100k = query.has('per100k') && indicator !== 'population';
  const [history, listed] =
    await Promise.all([get('v1/series/history', { region, indicator }), get('v1/series', { region, indicator, per100k })]);
  const latest = history.versions.at(-1)?.forecast;
  const line = listed.items[0] ?? { region, children: 0, counts: [], points: [] };
  /** @type {Series} */
  const series = { caller, history, forecast: latest?.points.length ? latest : undefined, siblings, line, per100k };
  const tabs = tabsOf(series, query);
  const current = tabs.find((tab) => tab.id === query.get('tab')) ?? tabs[0];
  const links = tabs.map((tab) => h('a', { href: seriesAddress(history, tab.id), 'aria-current': tab === current && 'page' }, tab.label));
  const trail = listed.ancestors.flatMap((one) => [h('bdi', {}, seriesLink({ ...one, indicator })), ' › ']);
  const view = stack(
    h('div', {}, trail.length > 0 && h('nav', { class: 'small trail', 'aria-label': 'It lies in' }, ...trail),
      heading(series, current === tabs[0])),
    h('nav', { class: 'tabs', 'aria-label': 'Series' }, ...links),
    later(current.content));
  view.dataset.title = `${history.name ?? history.region}, ${indicator}`;
  return sourced(listed.sources, (series.forecast?.warnings ?? []).map((one) => `${one.message}.`), view);
}

/**
 * Before its first run a parent has no series of its own, and offers its children's.
 * @param {string} region @returns {Promise<Listed[]>}
 */
async function seriesOf(region) {
  const own = (await get('v1/regions', { region })).items[0]?.series ?? [];
  const within = own.length > 0 ? [] : (await get('v1/series', { parent: region, limit: 25 })).indicators;
  return [...own, ...within.map((indicator) => ({ indicator, model: 'sum', inferred: true, warnings: [] }))];
}

/** @param {Series} series @param {URLSearchParams} query @returns {Tab[]} */
function tabsOf(series, query) {
  const { history, forecast } = series;
  const isCounted = history.counts.length > 0;
  /** @type {(Tab | false | undefined)[]} */
  const tabs = [
    { id: 'forecast', label: 'Forecast', content: () => forecastTab(series, query) },
    history.versions.length > 0 && { id: 'changes', label: 'Changes', content: () => changesTab(history, query) },
    (isCounted || history.revisions.length > 0) && { id: 'record', label: 'Record', content: async () => recordTab(history) },
    (isCounted || history.model === 'sum' || history.failure !== undefined)
      && { id: 'models', label: 'Models', content: () => modelsTab(series) },
    forecast && { id: 'scenarios', label: 'Scenarios', content: () => scenariosTab(series) },
    compartmentsOf(series).length > 0 && { id: 'compartments', label: 'Compartments', content: () => compartmentsTab(series) },
    forecast?.groups?.some((one) => one.age) && { id: 'ages', label: 'Ages',
      content: async () => pyramidTab(history, forecast, query) },
    forecast?.reconciliation && { id: 'totals', label: 'Totals', content: async () => totalsTab(history, forecast) },
    isCounted && series.caller.role !== 'read' && { id: 'boundary', label: 'Boundary', content: async () => boundaryTab(series) },
  ];
  return tabs.flatMap((tab) => (tab ? [tab] : []));
}

/** @param {Series} series @param {boolean} isFirstTab */
function heading({ history, forecast, siblings, per100k }, isFirstTab) {
  const about = [
    history.name && history.region,
    history.indicator,
    history.model && `model ${history.model} ${history.parameters ?? ''}`.trim(),
    forecast && `version ${forecast.version}, published ${time(forecast.publishedAt)}`,
  ].flatMap((text) => (text ? [' · ', h('bdi', {}, text)] : []));
  const others = siblings.some((one) => one.indicator !== history.indicator) && h('nav', { class: 'chips', 'aria-label': 'Indicators' },
    ...siblings.map((one) => seriesChip(history, one, one.indicator === history.indicator)));
  const hasRates = isFirstTab && history.indicator !== 'population' && siblings.some((one) => one.indicator === 'population');
  const measure = hasRates && picker('Show as', { '': 'Counts', true: 'Per 100,000' }, per100k ? 'true' : '',
    (chosen) => location.assign(addressWith({ per100k: chosen })));
  return spread(h('div', {}, h('h1', {}, history.name ?? history.region), hint(...about.slice(1))),
    row(others, measure, h('a', { class: 'button', href: compareAddress([history]) }, 'Compare with…')));
}
