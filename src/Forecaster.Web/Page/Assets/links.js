import { queryText } from './api.js';
import { h } from './dom.js';

/** @import { Listed, Region } from './types' */

/** @typedef {{ region: string, indicator: string, name?: string }} Named */

/** @param {Named} series @param {string} [tab] */
export const seriesAddress = ({ region, indicator }, tab) => `#/series${queryText({ region, indicator, tab })}`;

/** @param {Named} series @param {string} text @param {string} [tab] */
export const seriesLink = (series, text = series.name ?? series.region, tab) => h('a', { href: seriesAddress(series, tab) }, text);

/** Each text is isolated, so that a name written from right to left cannot reorder its neighbours. @param {Region} one */
export function regionName({ region, name, series }) {
  const first = series.find((one) => one.indicator === 'population') ?? series.at(0);
  const title = first ? seriesLink({ region, name, indicator: first.indicator }) : name ?? region;
  return h('span', {}, h('bdi', {}, title), name && ' ', name && h('bdi', { class: 'muted small' }, region));
}

/** @param {{ region: string, name?: string }} region @param {Listed} series @param {boolean} isCurrent */
export const seriesChip = ({ region, name }, { indicator, failure }, isCurrent = false) => h('a', {
  class: `chip ${failure ? 'bad' : ''}`,
  href: seriesAddress({ region, indicator }),
  'aria-label': `${indicator}${failure ? ' (fails)' : ''} of ${name ?? region}`,
  'aria-current': isCurrent && 'true',
}, indicator, failure && ' (fails)');

/** Draws the current view again, from fresh data. */
export const refresh = () => dispatchEvent(new Event('refresh'));
