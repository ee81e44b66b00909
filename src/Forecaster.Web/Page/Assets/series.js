// One series: its heading, and the tabs that it has something for.
import { get } from './api.js';
import { changesTab } from './changes.js';
import { compartmentsTab, compartmentsOf } from './compartments.js';
import { h, hint, later, spread, stack } from './dom.js';
import { forecastTab } from './forecast.js';
import { time } from './format.js';
import { seriesAddress, seriesChip } from './links.js';
import { modelsTab } from './models.js';
import { pyramidTab } from './pyramid.js';
import { recordTab } from './record.js';
import { totalsTab } from './totals.js';

/** @import { Caller, Series } from './types' */

/** @typedef {{ id: string, label: string, content: () => Promise<Node> }} Tab */

/** @param {Caller} caller @param {URLSearchParams} query */
export async function seriesView(caller, query) {
  const [region, indicator] = [query.get('region') ?? '', query.get('indicator') ?? undefined];
  const [history, found] = await Promise.all([get('v1/series/history', { region, indicator }), get('v1/regions', { region })]);
  const latest = history.versions.at(-1)?.forecast;
  /** @type {Series} */
  const series = { caller, history, forecast: latest?.points.length ? latest : undefined, siblings: found.items[0]?.series ?? [] };
  const tabs = tabsOf(series);
  const current = tabs.find((tab) => tab.id === query.get('tab')) ?? tabs[0];
  const links = tabs.map((tab) => h('a', { href: seriesAddress(history, tab.id), 'aria-current': tab === current && 'page' }, tab.label));
  return stack(heading(series), h('nav', { class: 'tabs', 'aria-label': 'Series' }, ...links), later(current.content));
}

/** @param {Series} series @returns {Tab[]} */
function tabsOf(series) {
  const { history, forecast } = series;
  const isCounted = history.counts.length > 0;
  /** @type {(Tab | false | undefined)[]} */
  const tabs = [
    { id: 'forecast', label: 'Forecast', content: () => forecastTab(series) },
    history.versions.length > 0 && { id: 'changes', label: 'Changes', content: () => changesTab(history) },
    (isCounted || history.revisions.length > 0) && { id: 'record', label: 'Record', content: async () => recordTab(history) },
    isCounted && { id: 'models', label: 'Models', content: () => modelsTab(history) },
    compartmentsOf(series).length > 0 && { id: 'compartments', label: 'Compartments', content: () => compartmentsTab(series) },
    forecast?.groups?.some((one) => one.age) && { id: 'ages', label: 'Ages', content: async () => pyramidTab(history, forecast) },
    forecast?.reconciliation && { id: 'totals', label: 'Totals', content: () => totalsTab(history, forecast) },
  ];
  return tabs.flatMap((tab) => (tab ? [tab] : []));
}

/** @param {Series} series */
function heading({ history, forecast, siblings }) {
  const about = [
    history.name && history.region,
    history.indicator,
    history.model && `model ${history.model} ${history.parameters ?? ''}`.trim(),
    forecast && `version ${forecast.version}, published ${time(forecast.publishedAt)}`,
  ].flatMap((text) => (text ? [' · ', h('bdi', {}, text)] : []));
  const others = siblings.some((one) => one.indicator !== history.indicator) && h('nav', { class: 'chips', 'aria-label': 'Indicators' },
    ...siblings.map((one) => seriesChip(history, one, one.indicator === history.indicator)));
  return spread(h('div', {}, h('h1', {}, history.name ?? history.region), hint(...about.slice(1))), others);
}
