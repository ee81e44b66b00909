// The past: how published forecasts fared, what was revised, and every count with its estimate.
import { badge, card, empty, h, hint, stack } from './dom.js';
import { exact, group, time } from './format.js';
import { between, num, share, table, yearOf } from './table.js';

/** @import { History, Outcome, Report } from './types' */

/** @param {History} history */
export const recordTab = (history) => stack(outcomes(history), history.revisions.length > 0 && revisions(history), years(history));

/** @param {Outcome} outcome */
const verdict = ({ inside80, inside95 }) =>
  (inside80 ? badge('in 80%', 'good') : inside95 ? badge('in 95%', 'warn') : badge('outside', 'bad'));

/** @param {History} history */
function outcomes({ versions }) {
  const all = versions.toReversed().flatMap((one) => one.outcomes.map((outcome) => ({ ...outcome, version: one.forecast.version })));
  return card('How earlier forecasts fared', all.length === 0
    ? empty('No year that was forecast has been counted yet.')
    : table('How earlier forecasts fared', [
      ['Version', (one) => num(one.version)],
      ['Year', (one) => yearOf(one.year)],
      ['Forecast', (one) => num(one.value), 'number optional'],
      ['Count', (one) => num(one.count, exact), 'number optional'],
      ['Error', (one) => share(one.percentError, 2), 'number'],
      ['Interval', verdict, 'number'],
    ], all));
}

/** @param {Report} report */
const reported = (report) => (report.value === undefined ? 'withdrawn' : num(report.value, exact));

/** @param {History} history */
const revisions = (history) => card('Revisions', table('Revisions', [
  ['Year', ({ current }) => `${current.year} ${group(current)}`],
  ['Was', ({ earlier }) => reported(earlier), 'number'],
  ['Is now', ({ current }) => reported(current), 'number'],
  // A value that stands again after an undoing was reported before the one that it replaces.
  ['Revised', ({ earlier, current }) => (Date.parse(current.reportedAt) < Date.parse(earlier.reportedAt)
    ? `back to that of ${time(current.reportedAt)}` : time(current.reportedAt)), 'number optional'],
], history.revisions.toReversed()));

/** @param {History} history */
function years({ counts, estimates, holds }) {
  /** @param {number} year */
  const isHeld = (year) => holds.some((hold) => hold.year === year);
  const rows = [...new Set([...estimates, ...counts].map((one) => one.year))].sort((a, b) => b - a)
    .map((year) => ({ year, count: counts.find((one) => one.year === year), estimate: estimates.find((one) => one.year === year) }));
  const isEstimated = estimates.some((one) => one.upper95 > one.lower95);
  return card(isEstimated ? 'Counts and estimates' : 'Counts',
    isEstimated && hint('An estimate draws on all the counts, earlier and later.'),
    table('Counts by year', [
      ['Year', ({ year, count }) => h('span', {}, `${year} `, count && count.status !== 'final' && badge(count.status),
        isHeld(year) && badge('held', 'warn')), '',
      { saved: [['Year', (one) => one.year], ['Status', (one) => (isHeld(one.year) ? 'held' : one.count?.status)]] }],
      ['Count', ({ count }) => num(count?.value, exact), 'number'],
      isEstimated && ['Estimate', ({ estimate }) => num(estimate?.value), 'number'],
      isEstimated && ['95% interval', ({ estimate }) => estimate && between(estimate.lower95, estimate.upper95), 'number optional'],
      counts.some((one) => one.source) && ['Source', ({ count }) => count?.source, 'number text optional'],
    ], rows));
}
