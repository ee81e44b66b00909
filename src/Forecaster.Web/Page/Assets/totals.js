// How a forecast stands to those of the regions above and below it.
import { badge, card, h, hint, notice, row, stack } from './dom.js';
import { sentence } from './format.js';
import { seriesLink } from './links.js';
import { move, num, table, yearOf } from './table.js';

/** @import { Fit, Forecast, History, Point } from './types' */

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
    children: 'The regions under it do not cover the same ground as it does, so they do not add up to it.',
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

/** @param {string} title @param {Fit} fit */
const heading = (title, fit) => row(h('h2', {}, title), badge(FITS[fit].label, fit === 'adds-up' ? 'good' : 'warn'));

/** @param {History} history @param {Forecast} forecast */
export function totalsTab({ parent, indicator }, forecast) {
  const { withParent, withChildren, note } = forecast.reconciliation ?? {};
  return stack(
    note && notice('warn', sentence(note)),
    withChildren && card(heading('Regions under it', withChildren),
      hint(FITS[withChildren].children, ' ', seriesLink(forecast, 'See them'))),
    withParent && card(heading('Its parent', withParent),
      hint(FITS[withParent].parent, ' ', parent && seriesLink({ region: parent, indicator }, `See ${parent}`))),
    wasMoved(forecast) && card('What reconciliation moved',
      hint('The less certain a forecast is, the more it gives way.'),
      table('What reconciliation moved', [
        ['Year', (point) => yearOf(point.year)],
        ['Own forecast', (point) => num(point.unreconciled), 'number'],
        ['Moved by', (point) => move(settled(point) - (point.unreconciled ?? settled(point))), 'number'],
        forecast.points[0].unconditional !== undefined && ['By assumptions', (point) => move(point.value - settled(point)), 'number'],
        ['Published', (point) => h('strong', {}, num(point.value)), 'number'],
      ], forecast.points)));
}
