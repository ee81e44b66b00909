// How a forecast stands to those of the regions above and below it.
import { cursorOf, get } from './api.js';
import { badge, button, card, h, hint, notice, row, slot, stack, table } from './dom.js';
import { sentence, signed, whole } from './format.js';
import { seriesLink } from './links.js';

/** @import { Fit, Forecast, History, Point } from './types' */

const PAGE = 50;
const MOST_YEARS = 5;

/** @type {Record<Fit, { label: string, parent: string, children: string }>} */
const FITS = {
  'adds-up': {
    label: 'adds up',
    parent: 'It and the other regions under its parent add up to the parent exactly.',
    children: 'The regions under it add up to it exactly.',
  },
  'partial-sum': {
    label: 'partial sum',
    parent: 'Its parent is the sum of only some of the regions under it.',
    children: 'It is the sum of only some of the regions under it.',
  },
  'not-covered': {
    label: 'not covered',
    parent: 'The counts under its parent do not sum to the parent’s, so they are not made to fit.',
    children: 'The counts under it do not sum to its own, so they are not made to fit.',
  },
  'different-years': {
    label: 'different years',
    parent: 'The last counts under its parent are of different years, so they are not made to fit.',
    children: 'The last counts under it are of different years, so they are not made to fit.',
  },
};

/** @param {NonNullable<Forecast['reconciliation']>} reconciliation */
export const fitText = ({ withParent, withChildren }) =>
  [withParent && FITS[withParent].parent, withChildren && FITS[withChildren].children].filter((text) => text !== undefined);

/** The value once it adds up, but before any assumption. @param {Point} point */
const settled = (point) => point.unconditional ?? point.value;

/** @param {Forecast} forecast */
export const wasMoved = ({ points }) => points.some((point) => (point.unreconciled ?? settled(point)) !== settled(point));

/** @param {Fit | undefined} fit */
const isSummed = (fit) => fit === 'adds-up' || fit === 'partial-sum';

/** @param {string} title @param {Fit} fit */
const heading = (title, fit) => row(h('h2', {}, title), badge(FITS[fit].label, fit === 'adds-up' ? 'good' : 'warn'));

/** @param {History} history @param {Forecast} forecast */
export async function totalsTab({ parent, indicator }, forecast) {
  const { withParent, withChildren, note } = forecast.reconciliation ?? {};
  const children = slot();
  if (withChildren) {
    await children.load(() => childTable(forecast, children, []));
  }
  return stack(
    note && notice('warn', sentence(note)),
    withChildren && card(heading('Regions under it', withChildren), hint(FITS[withChildren].children), children.element),
    withParent && card(heading('Its parent', withParent),
      hint(FITS[withParent].parent, ' ', parent && seriesLink({ region: parent, indicator }, `See ${parent}`, 'totals'))),
    wasMoved(forecast) && card('What reconciliation moved',
      hint('The less certain a forecast is, the more it gives way.'),
      table('What reconciliation moved', [
        ['Year', (point) => `${point.year}`],
        ['Own forecast', (point) => whole(point.unreconciled), 'number'],
        ['Moved by', (point) => signed(settled(point) - (point.unreconciled ?? settled(point))), 'number'],
        ['Published', (point) => h('strong', {}, whole(point.value)), 'number'],
      ], forecast.points)));
}

/**
 * @param {Forecast} parent @param {ReturnType<typeof slot>} place
 * @param {Forecast[]} shown The children of earlier pages. @param {string} [after]
 * @returns {Promise<Node>}
 */
async function childTable(parent, place, shown, after) {
  const { indicator } = parent;
  const { items, next } = await get('v1/regions', { parent: parent.region, after, limit: PAGE });
  const pages = await Promise.all(items.map(({ region }) => get('v1/forecasts', { region, indicator })));
  const children = [...shown, ...pages.flatMap((page) => page.items).filter((child) => child.points.length > 0)];

  /** @typedef {{ label: Node, value: (year: number) => number | undefined, isTotal?: boolean }} Line */
  /** @param {{ points: Point[] }} forecast @returns {Line['value']} */
  const valueOf = ({ points }) => (year) => points.find((point) => point.year === year)?.value;
  /** @param {Forecast} child */
  const isLeftOut = (child) => isSummed(parent.reconciliation?.withChildren) && !isSummed(child.reconciliation?.withParent);
  /** @type {Line[]} */
  const lines = children.map((child) =>
    ({ label: h('span', { class: 'chips' }, seriesLink(child), isLeftOut(child) && badge('left out', 'warn'),
      ...child.warnings.flatMap(({ kind }) => [' ', badge(kind, 'warn')])), value: valueOf(child) }));

  /** A year that some child does not reach has no sum. @type {Line['value']} */
  function added(year) {
    const total = children.filter((child) => !isLeftOut(child)).reduce((sum, child) => sum + (valueOf(child)(year) ?? NaN), 0);
    return Number.isNaN(total) ? undefined : total;
  }
  const sum = { label: h('strong', {}, 'Sum of these'), value: added, isTotal: true };
  /** @type {Line} */
  const own = { label: h('strong', {}, parent.name ?? parent.region), value: valueOf(parent), isTotal: true };
  /** @type {[string, (line: Line) => Node, string][]} */
  const years = parent.points.slice(0, MOST_YEARS).map(({ year }, i) =>
    [`${year}`, (line) => h(line.isTotal ? 'strong' : 'span', {}, whole(line.value(year))), i < 2 ? 'number' : 'number optional']);
  return stack(
    table('Regions under it', [['Region', (line) => line.label, 'text'], ...years], [...lines, sum, own]),
    next && row(button('Show more', () => place.load(() => childTable(parent, place, children, cursorOf(next))))));
}
