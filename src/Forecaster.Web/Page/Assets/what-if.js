// What some choices would make of a series' forecast, and storing just those whose effect is on show.
import { post, submit } from './api.js';
import { amount } from './assumptions.js';
import { colour } from './charts.js';
import { button, failure, fill, h, hint, noted, notice, onTyping, row, slot, stack } from './dom.js';
import { pastLayers } from './forecast.js';
import { sentence, words } from './format.js';
import { refresh } from './links.js';
import { runButton } from './runs.js';
import { between, move, num, table, yearOf } from './table.js';
import { fan, layer, yearChart } from './year-chart.js';

/** @import { Caller, Choices, History, Point, Series, Tried } from './types' */

const LONGEST_NAME = 200;

/**
 * @param {Series} series @param {Element} inputs Any typing in it puts the effect out of date.
 * @param {{ read: () => Choices, check: (stored: History) => Choices, scenario?: () => string, stored: () => unknown }} choices
 *   `check` gives what to store, and fails if somebody else has changed the same thing meanwhile.
 */
export function whatIf(series, inputs, { read, check, scenario, stored }) {
  const { region, name = region, indicator } = series.history;
  const effect = slot();

  /** @param {Choices} onShow */
  async function store(onShow) {
    if (JSON.stringify(onShow) !== JSON.stringify(read())) {
      throw new Error('That was the effect of what you had before. Wait for the new one, and store it then.');
    }
    const fileName = `${scenario ? `Scenario ${scenario()}` : 'Choices'} for ${name}: ${gist(onShow)}`.slice(0, LONGEST_NAME);
    await submit(series.history, (now) => ({ fileName, ...check(now) }));
    await stored();
  }

  const tryOut = () => effect.load(async () => {
    const choices = read();
    if (choices.models.length + choices.assumptions.length === 0) {
      return hint('Change one to see its effect. Nothing is stored until you say so.');
    }
    const tried = await post('v1/series/trial', { region, indicator, scenario: scenario?.() }, JSON.stringify(choices));
    const problem = stack();
    return stack(effectOf('Effect of the choices', tried, { past: pastLayers(series), notes: describe(choices) }),
      tried.forecast
        && row(button('Store these choices', () => store(choices).catch((error) => fill(problem, failure(error))), 'primary')),
      problem);
  });

  onTyping(inputs, tryOut);
  tryOut();
  return effect.element;
}

/** So that it can be told from others in the list of submissions. @param {Choices} choices */
const gist = ({ models, assumptions }) => [
  ...models.flatMap(({ model, horizon }) => [model, horizon && `${horizon} years`]),
  ...assumptions.map((one) => `${one.indicator} in ${one.year} ${one.status ? 'dropped' : amount(one)}`),
].filter(Boolean).join(', ') || 'the usual horizon';

/** For whoever is handed a download of it. @param {Choices} choices */
const describe = ({ models, assumptions }) => [
  ...models.map(({ model, horizon }) =>
    `It uses ${[model && `the model ${model}`, horizon && `${horizon} years`].filter(Boolean).join(', ')}.`),
  ...assumptions.map((one) => (one.status ? `It drops the assumption of ${one.indicator} in ${one.year}.`
    : `It assumes ${one.indicator} in ${one.year}: ${amount(one)}.`)),
];

/**
 * A trial beside what the next run would publish without it. Both rest on today's counts, so the difference is the trial's alone.
 * @param {string} label @param {Tried} tried
 * @param {{ past?: import('./year-chart.js').Layer[], notes?: string[] }} more With the past it has a chart. The notes go with downloads.
 */
export function effectOf(label, { forecast, failure: reason, notes, withFamily, baseline }, { past, notes: more = [] } = {}) {
  /** @param {Point} point */
  const before = (point) => baseline.find((one) => one.year === point.year)?.value;
  return noted(['A what-if: it is not stored, and not published.', ...more], stack(
    !forecast && notice('bad', reason ? `It could not be forecast: ${reason}.` : 'It would have no forecast.'),
    ...notes.map((note) => notice('', sentence(note))),
    ...(forecast?.warnings ?? []).map(({ kind, message }) => notice('warn', `${words(kind)}: ${message}.`)),
    forecast?.reconciliation?.note && notice('warn', sentence(forecast.reconciliation.note)),
    !withFamily && notice('', 'Its family is too large to try, so this is before its siblings and parent have had their say.'),
    forecast && past && yearChart(label, [...past, layer('Without it', 'dashes', colour('series-1'), baseline), ...fan(forecast.points)]),
    forecast && table(label, [
      ['Year', (point) => yearOf(point.year)],
      ['Without it', (point) => num(before(point)), 'number optional'],
      ['With it', (point) => num(point.value), 'number'],
      ['Difference', (point) => (before(point) === undefined ? '–' : move(point.value - Number(before(point)))), 'number'],
      ['95% interval', (point) => between(point.lower95, point.upper95), 'number optional'],
    ], forecast.points)));
}

/**
 * Puts the news that a change is stored in the place of its form.
 * @param {Element} card @param {Caller} caller @param {string} title @param {string} [again] The label of a button back to the form.
 */
export function showStored(card, caller, title, again) {
  const progress = h('div', { role: 'status' });
  fill(card, h('h2', { tabindex: -1 }, title), hint('The next run takes it in. It can be undone under Submissions.'),
    row(caller.role === 'admin' && runButton(progress, refresh), again && button(again, refresh)), progress);
  card.querySelector('h2')?.focus();
}
