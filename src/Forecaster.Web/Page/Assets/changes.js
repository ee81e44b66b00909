// Why two versions of a forecast differ.
import { get } from './api.js';
import { barChart } from './bar-chart.js';
import { card, empty, h, hint, row, slot, spread, stack } from './dom.js';
import { capital, exact, sentence, time, whole } from './format.js';
import { remember } from './links.js';
import { move, num, table, yearOf } from './table.js';

/** @import { Explanation, History, Part } from './types' */

const MOST_BARS = 8;
const MOST_YEARS = 10;

/** @param {History} history @param {URLSearchParams} query */
export async function changesTab({ region, indicator, versions }, query) {
  const forecasts = versions.map((one) => one.forecast);
  /** @param {string} name In the address. @param {number} usual Counted from the end. */
  function picker(name, usual) {
    const chosen = forecasts.find((one) => `${one.version}` === query.get(name)) ?? forecasts.at(usual);
    const select = h('select', {},
      ...forecasts.map((one) => h('option', { value: one.version, selected: one === chosen }, `version ${one.version}`)));
    select.addEventListener('change', () => remember({ [name]: select.value }));
    return select;
  }
  const [from, to] = [picker('from', -2), picker('to', -1)];
  const canChoose = forecasts.length > 1;
  const result = slot();
  const show = () => result.load(async () =>
    explained(await get('v1/series/explanation', { region, indicator, from: canChoose ? from.value : '', to: to.value }), indicator));
  from.addEventListener('change', show);
  to.addEventListener('change', show);
  await show();
  return stack(
    card(spread(h('h2', {}, 'Why it changed'), canChoose && row(h('label', {}, 'From', from), h('label', {}, 'to', to))),
      result.element),
    card('Versions', table('Versions', [
      ['Version', (one) => num(one.version)],
      ['Published', (one) => time(one.publishedAt), 'text'],
      ['Model', (one) => (one.points.length > 0 ? one.model : 'retracted')],
      ['Last count', (one) => yearOf(one.origin), 'number optional'],
    ], forecasts.toReversed())));
}

/** The service's own words, but with counts in the reader's number format. @param {Part} part @param {string} own The series' indicator. */
export function causeText({ cause, description, indicator, year, before, after, held, region, name }, own) {
  const count = `${indicator === own ? 'count' : indicator} for ${year}${held ? ', held' : ''}`;
  return cause === 'new-count' && after !== undefined ? `New ${count}: ${exact(after)}`
    : cause === 'revision' && before !== undefined && after !== undefined && before !== after
      ? `Revised ${count}: from ${exact(before)} to ${exact(after)}`
    : region && name ? capital(description.replace(` ${region} `, () => ` ${name} `))
    : indicator ? description : capital(description);
}

/** @param {Explanation} explanation @param {string} indicator */
function explained({ from, to, years, parts, note }, indicator) {
  if (years.length === 0 || !from || !to) {
    return empty(sentence(note ?? 'there is nothing to compare'));
  }

  const last = years.length - 1;
  const bars = parts.map((part) => ({ label: causeText(part, indicator), value: part.effects[last] }))
    .sort((a, b) => Math.abs(b.value) - Math.abs(a.value));
  const rest = bars.length > MOST_BARS ? bars.splice(MOST_BARS - 1) : [];
  if (rest.length > 0) {
    bars.push({ label: `${rest.length} other causes`, value: rest.reduce((sum, bar) => sum + bar.value, 0) });
  }

  /** @typedef {{ label: string, values: (() => Node | string)[], isTotal?: boolean }} Line */
  /** @type {Line[]} */
  const lines = [
    { label: `Version ${from.version}`, values: years.map((one) => () => h('span', {}, num(one.from), one.extended && '*')),
      isTotal: true },
    ...parts.map((part) => ({ label: causeText(part, indicator), values: part.effects.map((effect) => () => move(effect)) })),
    { label: `Version ${to.version}`, values: years.map((one) => () => num(one.to)), isTotal: true },
  ];
  /** @param {Line} line @param {Node | string} text */
  const cell = (line, text) => (line.isTotal ? h('strong', {}, text) : text);

  // A long horizon is thinned, and a phone has room for the last year alone.
  const shown = years.map((_, i) => i).filter((i) => (last - i) % Math.ceil(years.length / MOST_YEARS) === 0);
  /** @type {[string, (line: Line) => Node | string, string][]} */
  const yearColumns = shown.map((i) =>
    [`${years[i].year}`, (line) => cell(line, line.values[i]()), i < last ? 'number optional' : 'number']);
  const { year, change } = years[last];
  const verdict = change === 0 ? 'is the same' : `${change > 0 ? 'rose' : 'fell'} by ${whole(Math.abs(change))}`;
  return stack(
    h('p', {}, `The forecast for ${year} ${verdict}.`),
    bars.length > 1 && barChart('Causes of the change', bars),
    table('Causes of the change', [['Cause', (line) => cell(line, line.label), 'text'], ...yearColumns], lines,
      { remarks: shown.length < years.length ? [`Only ${shown.length} of the ${years.length} years are given.`] : [] }),
    years.some((one) => one.extended)
      && hint(`* Version ${from.version} did not reach this year. This is what its model would have said.`));
}
