// Who is worse than expected: the latest counts of a family, beside what had been forecast for them.
import { get } from './api.js';
import { badge, empty, h, hint, stack } from './dom.js';
import { exact, whole } from './format.js';
import { seriesLink } from './links.js';
import { between, num, share, table, yearOf } from './table.js';

/** @import { Surprise } from './types' */

/** @param {Surprise} one */
const verdict = ({ count, expected }) => (count > expected.upper95 ? badge('above 95%', 'bad')
  : count > expected.upper80 ? badge('above 80%', 'warn')
  : count < expected.lower95 ? badge('below 95%')
  : count < expected.lower80 ? badge('below 80%')
  : 'in 80%');

/** @param {string} parent @param {string} indicator */
export async function surprises(parent, indicator) {
  const { items } = await get('v1/surprises', { parent, indicator });
  const latest = items.filter((one) => one.expected.year === items[0].expected.year);
  const above = latest.filter((one) => one.count > one.expected.upper80).length;
  const isOneYear = latest.length === items.length;
  return items.length === 0 ? empty('None of them has a count that could have been forecast.') : stack(
    h('p', {}, `In ${latest[0].expected.year}, ${whole(above)} of ${whole(latest.length)} are above their 80% intervals, `,
      'where one in ten would be by chance.', !isOneYear && ' Those that have no count for that year come last.'),
    table('Latest counts against their forecasts', [
      ['Region', (one) => h('bdi', {}, seriesLink(one)), 'text', { saved: [['Region', (one) => one.region], ['Name', (one) => one.name]] }],
      ['Year', (one) => yearOf(one.expected.year), isOneYear ? 'optional' : ''],
      ['Count', (one) => num(one.count, exact), 'number'],
      ['Expected', (one) => num(one.expected.value), 'number'],
      ['80% interval', (one) => between(one.expected.lower80, one.expected.upper80), 'number optional'],
      ['Percentile', (one) => share(one.percentile), 'number optional'],
      ['Verdict', verdict, 'number'],
    ], items),
    hint('Where no forecast had been published, it is what the model gives from the earlier counts.'));
}
