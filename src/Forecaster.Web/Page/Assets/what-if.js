// What some choices would make of a series' forecast, and storing just those whose effect is on show.
import { post, submit } from './api.js';
import { amount } from './assumptions.js';
import { colour } from './charts.js';
import { button, failure, fill, hint, noted, notice, onTyping, row, slot, stack } from './dom.js';
import { pastLayers } from './forecast.js';
import { sentence, words } from './format.js';
import { between, move, num, table, yearOf } from './table.js';
import { fan, layer, yearChart } from './year-chart.js';

/** @import { Choices, Point, Series, Tried } from './types' */

/**
 * @param {Series} series @param {Element} inputs Any typing in it puts the effect out of date.
 * @param {{ read: () => Choices, check: () => Promise<Choices>, scenario?: () => string, stored: () => unknown }} choices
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
    const fileName = `${scenario ? `Scenario ${scenario()}` : 'Choices'} for ${name}`;
    await submit({ fileName, ...(await check()) });
    await stored();
  }

  const tryOut = () => effect.load(async () => {
    const choices = read();
    if (choices.models.length + choices.assumptions.length === 0) {
      return hint('Change one to see its effect. Nothing is stored until you say so.');
    }
    const tried = await post('v1/series/trial', { region, indicator, scenario: scenario?.() }, JSON.stringify(choices));
    return noted(describe(choices), outcome(series, tried, () => store(choices)));
  });

  onTyping(inputs, tryOut);
  tryOut();
  return effect.element;
}

/** A what-if takes in all that is stored, and the published forecast may not. @param {Point[]} published @param {Point[]} tried */
export const newCountsNotice = (published, tried) => published.length > 0 && tried.length > 0 && tried[0].year !== published[0].year
  && notice('warn', 'Counts have come since the last run, and the difference includes their effect. Run the forecasts to see this alone.');

/** For whoever is handed a download of it. @param {Choices} choices */
const describe = ({ models, assumptions }) => [
  'A what-if: it is not stored, and not published.',
  ...models.map(({ model, horizon }) =>
    `It uses ${[model && `the model ${model}`, horizon && `${horizon} years`].filter(Boolean).join(', ')}.`),
  ...assumptions.map((one) => (one.status ? `It drops the assumption of ${one.indicator} in ${one.year}.`
    : `It assumes ${one.indicator} in ${one.year}: ${amount(one)}.`)),
];

/** @param {Series} series @param {Tried} tried @param {() => Promise<void>} store */
function outcome(series, { forecast, failure: reason, notes, withFamily }, store) {
  const published = series.forecast?.points ?? [];
  /** @param {Point} point */
  const before = (point) => published.find((one) => one.year === point.year)?.value;
  const problem = stack();
  return stack(
    reason && notice('bad', `It could not be forecast: ${reason}.`),
    ...notes.map((note) => notice('', sentence(note))),
    ...(forecast?.warnings ?? []).map(({ kind, message }) => notice('warn', `${words(kind)}: ${message}.`)),
    forecast?.reconciliation?.note && notice('warn', sentence(forecast.reconciliation.note)),
    newCountsNotice(published, forecast?.points ?? []),
    !withFamily && notice('', 'Its family is too large to try, so this is before its siblings and parent have had their say.'),
    forecast && yearChart('Effect of the choices',
      [...pastLayers(series), layer('Published now', 'dashes', colour('series-1'), published), ...fan(forecast.points)]),
    forecast && table('Effect of the choices', [
      ['Year', (point) => yearOf(point.year)],
      ['Published now', (point) => num(before(point)), 'number optional'],
      ['With these', (point) => num(point.value), 'number'],
      ['Difference', (point) => (before(point) === undefined ? '–' : move(point.value - Number(before(point)))), 'number'],
      ['95% interval', (point) => between(point.lower95, point.upper95), 'number optional'],
    ], forecast.points),
    forecast && row(button('Store these choices', () => store().catch((error) => fill(problem, failure(error))), 'primary')),
    problem);
}
