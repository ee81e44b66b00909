import { queryText } from './api.js';
import { h } from './dom.js';

/** @import { Listed, Sender } from './types' */

/** @typedef {{ region: string, indicator?: string, name?: string }} Named */

export const MOST_COMPARED = 8;

/** @param {Named} series @param {string} [tab] */
export const seriesAddress = ({ region, indicator }, tab) => `#/series${queryText({ region, indicator, tab })}`;

/** @param {Named} series @param {string} text @param {string} [tab] */
export const seriesLink = (series, text = series.name ?? series.region, tab) => h('a', { href: seriesAddress(series, tab) }, text);

/** @param {Named[]} series @param {Record<string, string>} settings */
export const compareAddress = (series, settings = {}) => `#/compare${queryText([
  ...series.map((one) => /** @type {[string, string]} */ (['series', `${one.indicator}:${one.region}`])),
  ...Object.entries(settings).filter(([, value]) => value),
])}`;

/** @param {Sender} one */
export const receiptAddress = ({ submissionId, source }) => `#/submissions${queryText({ id: submissionId, source })}`;

/** The present address with other settings. An empty one is left out. @param {Record<string, string | number>} changes */
export function addressWith(changes) {
  const [path, ...query] = location.hash.split('?');
  return (path || '#/') + queryText({ ...Object.fromEntries(new URLSearchParams(query.join('?'))), ...changes });
}

/** So that Back, or a bookmark, returns to the view as it is now. @param {Record<string, string | number>} changes */
export const remember = (changes) => history.replaceState(null, '', addressWith(changes));

/** @param {{ region: string, name?: string }} region @param {Listed} series @param {boolean} isCurrent */
export const seriesChip = ({ region, name }, { indicator, failure }, isCurrent = false) => h('a', {
  class: `chip ${failure ? 'bad' : ''}`,
  href: seriesAddress({ region, indicator }),
  'aria-label': `${indicator}${failure ? ' (fails)' : ''} of ${name ?? region}`,
  'aria-current': isCurrent && 'true',
}, indicator, failure && ' (fails)');

/** Draws the current view again, from fresh data. */
export const refresh = () => dispatchEvent(new Event('refresh'));
