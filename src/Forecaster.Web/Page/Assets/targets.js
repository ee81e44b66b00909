// The chance of meeting a target, for one series or for each row of a table.
import { get } from './api.js';
import { card, field, h, hint, onTyping, slot } from './dom.js';
import { exact, percent } from './format.js';

/** @import { Series } from './types' */

/** @param {number | undefined} lastYear @param {boolean} per100k @param {() => unknown} changed */
export function targetFields(lastYear, per100k, changed) {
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

    /** In percent. @param {string} region @param {string | undefined} indicator */
    chance: async (region, indicator) =>
      100 * (await get('v1/probability', { region, indicator, year: year.value, [side.value]: limit.value, per100k })).probability,
  };
}

/** @param {Series} series */
export function targetCard({ history: { region, indicator }, forecast, per100k }) {
  const answer = slot();
  const show = () => answer.load(async () => (target.isSet()
    ? h('p', { role: 'status' }, `The chance of ${target.words()} is `,
      h('strong', {}, percent(await target.chance(region, indicator), 0)), '.')
    : hint('Give a target to see the chance of meeting it.')));
  const target = targetFields(forecast?.points.at(-1)?.year, per100k, show);
  show();
  return card('Will it meet a target?', target.element, answer.element);
}
