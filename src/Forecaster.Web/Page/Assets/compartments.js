// The compartments of a disease model, each of which is a series of its own.
import { get } from './api.js';
import { badge, card, columns, h, spread, stack } from './dom.js';
import { detailsCard, seriesLayers } from './forecast.js';
import { seriesLink } from './links.js';
import { yearChart } from './year-chart.js';

/** @import { Series } from './types' */

/** A model has compartments where it infers one series from another. The counted ones come first. @param {Series} series */
export function compartmentsOf({ history, siblings }) {
  const own = siblings.filter((one) => one.model === history.model);
  const counted = own.filter((one) => !one.inferred);
  return counted.length > 0 && counted.length < own.length ? [...counted, ...own.filter((one) => one.inferred)] : [];
}

/** @param {Series} series */
export async function compartmentsTab(series) {
  const { region } = series.history;
  const parts = await Promise.all(compartmentsOf(series).map(async ({ indicator, inferred }) => {
    const history = indicator === series.history.indicator ? series.history : await get('v1/series/history', { region, indicator });
    return { history, inferred, forecast: history.versions.at(-1)?.forecast };
  }));
  const details = parts.find((part) => part.forecast?.details)?.forecast?.details;
  return stack(
    columns(...parts.map(({ history, inferred, forecast }) => card(
      spread(h('h2', {}, seriesLink(history, history.indicator)), inferred ? badge('inferred', 'warn') : badge('counted', 'good')),
      yearChart(`Fan chart of ${history.indicator}`, seriesLayers(history, forecast), { size: 'short' })))),
    details && detailsCard(details));
}
