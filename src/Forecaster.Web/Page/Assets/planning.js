// What planners read off a forecast by age: bands of their choice, the dependency ratio, and what makes each year's change.
import { get } from './api.js';
import { card, h, hint, slot, spread } from './dom.js';
import { decimal } from './format.js';
import { remember } from './links.js';
import { between, move, num, table, yearOf } from './table.js';

/** @import { Ages, Forecast, Point } from './types' */

/** @param {Forecast} forecast @param {URLSearchParams} query */
export function planningCards({ region, points }, query) {
  const ages = h('input', { type: 'text', value: query.get('ages') ?? '0-14,15-64,65+', size: 18, spellcheck: 'false' });
  const bands = slot();
  const show = () => bands.load(async () => bandTable(await get('v1/series/ages', { region, ages: ages.value.replace(/\s/g, '') })));
  ages.addEventListener('change', () => {
    remember({ ages: ages.value });
    return show();
  });
  show();
  const changes = points.flatMap(({ year, value, change }) => (change ? [{ year, value, ...change }] : []));
  return [
    card(spread(h('h2', {}, 'Bands of ages'), h('label', {}, 'Ages', ages)), bands.element,
      hint('With 80% intervals. The dependency ratio is those of 0-14 and 65+ for each 100 of 15-64.')),
    changes.length > 0 && card('Births, deaths and migration', table('Births, deaths and migration', [
      ['Year', (one) => yearOf(one.year)],
      ['Births', (one) => num(one.births), 'number'],
      ['Deaths', (one) => num(one.deaths), 'number'],
      ['Net migration', (one) => move(one.netMigration), 'number'],
      ['People', (one) => num(one.value), 'number optional'],
    ], changes)),
  ];
}

/** @param {Node | string} value @param {Node} interval */
const withInterval = (value, interval) => h('span', {}, value, h('br'), h('span', { class: 'muted small' }, interval));

/** @param {number} value */
const tenths = (value) => decimal(value, 1);

/** @param {Ages} ages */
function bandTable({ points, bands, dependencyRatios }) {
  /** @param {Point} point */
  const people = ({ value, lower80, upper80 }) => withInterval(num(value), between(lower80, upper80));
  /** @param {Point | undefined} one */
  const ratio = (one) => (one ? withInterval(num(one.value, tenths), between(one.lower80, one.upper80, tenths)) : '–');
  /** @type {[string, (place: number) => Node, string][]} */
  const columns = bands.map((band) => [band.age, (place) => people(band.points[place]), 'number']);
  return table('Bands of ages', [
    ['Year', (place) => yearOf(points[place].year)],
    ...columns,
    ['Dependency ratio', (place) => ratio(dependencyRatios.find((one) => one.year === points[place].year)), 'number'],
  ], points.map((_, place) => place), { remarks: ['The intervals are 80% intervals.'] });
}
