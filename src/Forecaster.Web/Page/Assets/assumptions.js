// The lines in which a series' assumptions are edited, for the main forecast or for a scenario.
import { changedMeanwhile } from './api.js';
import { button, field, h, hint, stack } from './dom.js';
import { exact } from './format.js';

/** @import { Assumption, Series } from './types' */

const COHORT_RATES = ['total-fertility-rate', 'life-expectancy', 'net-migration'];

/** @param {Assumption} one */
export const amount = ({ value = 0, factor }) => (factor === undefined ? exact(value) : `${exact(factor)} times the forecast`);

/** Its own indicator, and the rates that its people may be projected with. @param {Series} series */
export const assumable = ({ history: { indicator, model }, forecast }) =>
  [indicator, ...(indicator === 'population' && (model !== 'sum' || forecast?.points[0]?.change) ? COHORT_RATES : [])];

/** @param {Assumption[]} list @param {Pick<Assumption, 'indicator' | 'year'>} one */
const twin = (list, one) => list.find((other) => other.indicator === one.indicator && other.year === one.year && !(other.sex ?? other.age));

/** @param {Assumption | undefined} one @param {Assumption | undefined} other */
const isSame = (one, other) => one?.value === other?.value && one?.factor === other?.factor;

/** @param {Assumption[]} stored */
export function groupsNote(stored) {
  const years = [...new Set(stored.filter((one) => one.sex ?? one.age).map((one) => one.year))];
  return years.length > 0 && hint(`It also has assumptions by sex or age, for ${years.join(', ')}. Those are changed by sending a file.`);
}

/**
 * @param {Series} series @param {string[]} indicators Those that may be assumed.
 * @param {Assumption[]} stored Any of other indicators, or by sex or age, are left alone.
 */
export function assumptionsEditor({ history: { region }, forecast }, indicators, stored) {
  const element = stack();
  const shown = stored.filter((one) => indicators.includes(one.indicator) && !(one.sex ?? one.age));
  /** @type {Set<() => Assumption>} */
  const readers = new Set();

  /** @param {Partial<Assumption>} one */
  function addLine(one) {
    const what = h('select', {}, ...indicators.map((indicator) => h('option', { selected: indicator === one.indicator }, indicator)));
    const year = h('input', { type: 'number', value: one.year });
    const value = h('input', { type: 'number', step: 'any', value: one.value ?? one.factor });
    const kind = h('select', {}, h('option', { value: 'value' }, 'A value'),
      h('option', { value: 'factor', selected: one.factor !== undefined }, 'A factor on the forecast'));
    const read = () => ({ region, indicator: what.value, year: year.valueAsNumber, [kind.value]: value.valueAsNumber });
    const remove = button('Remove', () => {
      readers.delete(read);
      line.remove();
      add.focus();
      element.dispatchEvent(new Event('input', { bubbles: true }));
    });
    const line = h('div', { class: 'fields' },
      field('Assume', what), field('in the year', year), field('is', value), field('as', kind), remove);
    readers.add(read);
    element.append(line);
    return value;
  }

  /** Only what differs from the stored ones, so that an undoing takes back no more. @returns {Assumption[]} */
  function changes() {
    const now = [...readers].map((read) => read()).filter((one) => !Number.isNaN(one.year + Number(one.value ?? one.factor)));
    return [
      ...now.filter((one) => !isSame(one, twin(shown, one))),
      ...shown.filter((one) => !twin(now, one)).map(({ indicator, year }) => ({ region, indicator, year, status: 'withdrawn' })),
    ];
  }

  /** Fails if somebody else has changed one of the same assumptions since they were shown. @param {Assumption[]} current */
  function checkAgainst(current) {
    const clash = changes().find((one) => !isSame(twin(shown, one), twin(current, one)));
    if (clash) {
      throw changedMeanwhile(`${clash.indicator} for ${clash.year}`);
    }
  }

  const add = button('Add an assumption', () => addLine({ year: forecast?.points.at(-1)?.year }).focus());
  shown.forEach(addLine);
  return { element, add, changes, checkAgainst };
}
