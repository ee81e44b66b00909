// A series' model, horizon and assumptions, with what they would make of its forecast before they are stored.
import { post, submit } from './api.js';
import { colour } from './charts.js';
import { button, card, facts, failure, field, fill, h, hint, notice, onTyping, row, slot, stack } from './dom.js';
import { pastLayers } from './forecast.js';
import { exact, sentence, words } from './format.js';
import { refresh } from './links.js';
import { runButton } from './runs.js';
import { between, move, num, table, yearOf } from './table.js';
import { fan, layer, yearChart } from './year-chart.js';

/** @import { Assumption, Point, Series, Tried } from './types' */

const COHORT_RATES = ['total-fertility-rate', 'life-expectancy', 'net-migration'];

/** @param {Assumption} one */
const amount = ({ value = 0, factor }) => (factor === undefined ? exact(value) : `${exact(factor)} times the forecast`);

/** @param {Series} series @param {string[]} models Those that suit it. A sum has none. */
export function choicesCard(series, models) {
  const { history: { region, name = region, indicator, model, parameters = '', horizon }, caller } = series;
  const canHaveRates = indicator === 'population' && (models.length > 0 || series.forecast?.points[0]?.change !== undefined);
  const assumable = [indicator, ...(canHaveRates ? COHORT_RATES : [])];
  const own = series.history.assumptions.filter((one) => assumable.includes(one.indicator));
  const assumed = own.filter((one) => !(one.sex ?? one.age));
  const groupYears = [...new Set(own.filter((one) => one.sex ?? one.age).map((one) => one.year))];
  const groupsNote = groupYears.length > 0
    && hint(`It also has assumptions by sex or age, for ${groupYears.join(', ')}. Those are changed by sending a file.`);
  if (caller.role === 'read') {
    return card('Its choices', facts([
      ['Model', `${model} ${parameters}`],
      ['Horizon', horizon ? `${horizon} years` : 'The service’s'],
      ['Assumptions', assumed.map((one) => `${one.indicator} in ${one.year}: ${amount(one)}`).join('\n') || 'None'],
    ]), groupsNote);
  }

  const inputs = {
    model: h('select', {}, ...models.map((one) => h('option', { selected: one === model }, one))),
    parameters: h('input', { type: 'text', value: parameters, placeholder: 'name=value', spellcheck: 'false' }),
    horizon: h('input', { type: 'number', min: 1, max: 100, value: horizon, placeholder: 'Default' }),
  };
  const effect = slot();
  const editor = assumptionsEditor(region, assumable, assumed, series.forecast?.points.at(-1)?.year, tryOut);

  /** Only what differs from the stored choices, so that an undoing takes back no more. */
  function changes() {
    const [chosen, years] = [inputs.model.value || 'auto', inputs.horizon.value === '' ? undefined : inputs.horizon.valueAsNumber];
    const settings = inputs.parameters.value.split(/\s+/).filter(Boolean).map((pair) => [pair.split('=')[0], pair.split('=')[1] ?? '']);
    const isSame = (models.length === 0 || chosen === model) && inputs.parameters.value.trim() === parameters && years === horizon;
    const now = editor.read();
    /** @param {Assumption[]} list @param {Assumption} one */
    const twin = (list, one) => list.find((other) => other.indicator === one.indicator && other.year === one.year);
    return {
      models: isSame ? [] : [{ region, indicator, model: chosen, parameters: Object.fromEntries(settings), horizon: years }],
      assumptions: [
        ...now.filter((one) => twin(assumed, one)?.value !== one.value || twin(assumed, one)?.factor !== one.factor),
        ...assumed.filter((one) => !twin(now, one))
          .map((one) => ({ region, indicator: one.indicator, year: one.year, status: 'withdrawn' })),
      ],
    };
  }

  function tryOut() {
    const choices = changes();
    return effect.load(async () => (choices.models.length + choices.assumptions.length === 0
      ? hint('Change one to see its effect. Nothing is stored until you say so.')
      : outcome(series, await post('v1/series/trial', { region, indicator }, JSON.stringify(choices)), store)));
  }

  async function store() {
    await submit({ fileName: `Choices for ${name}`, ...changes() });
    const progress = h('div', { role: 'status' });
    fill(element, h('h2', { tabindex: -1 }, 'The choices are stored'),
      hint('The next run publishes them. They can be undone under Submissions.'),
      row(caller.role === 'admin' && runButton(progress, refresh), button('Choose again', refresh)), progress);
    element.querySelector('h2')?.focus();
  }

  // Parameters belong to one model.
  inputs.model.addEventListener('input', () => Object.assign(inputs.parameters, { value: inputs.model.value === model ? parameters : '' }));
  Object.values(inputs).forEach((input) => onTyping(input, tryOut));
  tryOut();
  const element = card('Choose for this series',
    h('div', { class: 'fields' }, models.length > 0 && field('Model', inputs.model),
      models.length > 0 && field('Parameters', inputs.parameters),
      field('Years ahead', inputs.horizon), editor.add),
    editor.element, groupsNote, effect.element);
  return element;
}

/**
 * @param {string} region @param {string[]} indicators @param {Assumption[]} stored @param {number | undefined} lastYear
 * @param {() => unknown} changed
 */
function assumptionsEditor(region, indicators, stored, lastYear, changed) {
  const element = stack();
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
      return changed();
    });
    const line = h('div', { class: 'fields' },
      field('Assume', what), field('in the year', year), field('is', value), field('as', kind), remove);
    onTyping(line, changed);
    readers.add(read);
    element.append(line);
    return value;
  }

  const add = button('Add an assumption', () => addLine({ year: lastYear }).focus());
  stored.forEach(addLine);
  /** @param {Assumption} one */
  const isComplete = (one) => !Number.isNaN(one.year + Number(one.value ?? one.factor));
  return { element, add, read: () => [...readers].map((read) => read()).filter(isComplete) };
}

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
