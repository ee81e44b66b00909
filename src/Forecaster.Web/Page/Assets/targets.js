// The chance of meeting a target, for one series or for each row of a table.
import { get } from './api.js';
import { card, field, h, hint, notice, onTyping, slot } from './dom.js';
import { exact, percent } from './format.js';
import { seriesLink } from './links.js';

/** @import { Series } from './types' */

/** @param {Series | undefined} series @param {boolean} per100k @param {() => unknown} changed */
export function targetFields(series, per100k, changed) {
  const lastYear = series?.forecast?.points.at(-1)?.year;
  const side = h('select', {}, h('option', { value: 'atMost' }, 'At most'), h('option', { value: 'atLeast' }, 'At least'));
  const [limit, year] = [h('input', { type: 'number', min: 0, step: 'any' }), h('input', { type: 'number', value: lastYear })];
  const element = h('div', { class: 'fields' },
    field('The target is', side), field(per100k ? 'Target, per 100,000' : 'Target', limit), field('In the year', year));
  onTyping(element, changed);
  return {
    element,
    isSet: () => limit.value !== '' && year.value !== '',
    words: () =>
      `${side.selectedOptions[0].text.toLowerCase()} ${exact(limit.valueAsNumber)}${per100k ? ' per 100,000' : ''} in ${year.value}`,

    /** What to do about a year that the forecast does not reach. */
    advice: () => series !== undefined && year.valueAsNumber > Number(lastYear) && notice('',
      `The forecast ends in ${lastYear}. To reach ${year.value}, store more years ahead under `,
      seriesLink(series.history, 'Models', 'models'), ', and run the forecasts.'),

    /** In percent. @param {string} region @param {string | undefined} indicator */
    chance: async (region, indicator) =>
      100 * (await get('v1/probability', { region, indicator, year: year.value, [side.value]: limit.value, per100k })).probability,
  };
}

/** @param {Series} series */
export function targetCard(series) {
  const { history: { region, indicator }, per100k } = series;
  const answer = slot();
  const show = () => answer.load(async () => target.advice() || (target.isSet()
    ? h('p', { role: 'status' }, `The chance of ${target.words()} is `,
      h('strong', {}, percent(await target.chance(region, indicator), 0)), '.')
    : hint('Give a target to see the chance of meeting it.')));
  const target = targetFields(series, per100k, show);
  show();
  return card('Will it meet a target?', target.element, answer.element);
}
