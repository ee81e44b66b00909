// A series under its family's scenarios, and making or changing one.
import { get } from './api.js';
import { assumable, assumptionsEditor, groupsNote } from './assumptions.js';
import { card, empty, field, fill, h, hint, noted, notice, stack } from './dom.js';
import { pastLayers } from './forecast.js';
import { refresh } from './links.js';
import { move, num, table, yearOf } from './table.js';
import { whatIf } from './what-if.js';
import { fan, scenarioLayers, yearChart } from './year-chart.js';

/** @import { Column } from './table.js' */
/** @import { Forecast, Series } from './types' */

/** The rates that a scenario can change from a future year on, by how the indicator's name starts. */
const INTERVENTIONS = { 'tb-': ['recovery', 'infection'], 'filariasis-': ['bites', 'screening', 'cure'] };

/** @param {Series} series */
export async function scenariosTab(series) {
  const { region, indicator } = series.history;
  const { items } = await get('v1/series/scenarios', { region, indicator });
  const statements = items.flatMap((one) =>
    one.warnings.filter(({ kind }) => kind === 'conditional' || kind === 'held').map(({ message }) => `${one.scenario}: ${message}.`));
  return stack(
    items.length === 0 ? card('Scenarios', empty('No region of its family has a scenario yet.')) : noted(statements, card('Scenarios',
      yearChart(`Scenarios of ${indicator}`, [...pastLayers(series), ...scenarioLayers(items), ...fan(series.forecast?.points ?? [])]),
      ...statements.map((text) => notice('', text)),
      numbers(items),
      hint('Scenarios are worked out from today’s counts, and so is the main forecast that they are set against in the table.'))),
    series.caller.role !== 'read' && editorCard(series, items.map((one) => one.scenario ?? '')));
}

/** @param {Forecast[]} scenarios */
function numbers(scenarios) {
  const [{ points, differences = [], indicator }] = scenarios;
  /** @param {Forecast} one @param {number} place */
  const sum = (one, place) => (one.differences ?? []).slice(0, place + 1).reduce((all, step) => all + step, 0);
  /** @param {Forecast} one @returns {(Column<number> | false)[]} */
  const columns = (one) => [
    [one.scenario ?? '', (place) => num(one.points[place]?.value), 'number'],
    ['Against main', (place) => move(one.differences?.[place] ?? 0), 'number optional'],
    indicator !== 'population' && ['In sum', (place) => move(sum(one, place)), 'number optional'],
  ];
  return table('Scenarios by year', [
    ['Year', (place) => yearOf(points[place].year)],
    ['Main', (place) => num(points[place].value - (differences[place] ?? 0)), 'number'],
    ...scenarios.flatMap(columns),
  ], points.map((_, place) => place));
}

/** @param {Series} series @param {string[]} known */
function editorCard(series, known) {
  const { indicator, scenarioAssumptions } = series.history;
  const rates = Object.entries(INTERVENTIONS).find(([start]) => indicator.startsWith(start))?.[1] ?? [];
  const name = h('input', { type: 'text', list: 'scenarios', placeholder: 'such as low-fertility', maxlength: 64, spellcheck: 'false' });
  const scenario = () => name.value.trim();
  /** @param {import('./types').Assumption[]} all */
  const own = (all) => all.filter((one) => one.scenario === scenario());
  const lines = stack();
  let editor = assumptionsEditor(series, [...assumable(series), ...rates], []);
  let isStored = false;

  // The lines of a new scenario stay while its name is typed. A stored scenario's name brings its own.
  function showLines() {
    const stored = own(scenarioAssumptions);
    editor = isStored || stored.length > 0 ? assumptionsEditor(series, [...assumable(series), ...rates], stored) : editor;
    isStored = stored.length > 0;
    fill(lines, editor.element, h('div', {}, editor.add), groupsNote(stored));
  }

  const read = () => ({
    models: [],
    assumptions: ['', 'main'].includes(scenario()) ? [] : editor.changes().map((one) => ({ ...one, scenario: scenario() })),
  });
  /** @param {import('./types').History} stored */
  function check(stored) {
    editor.checkAgainst(own(stored.scenarioAssumptions));
    return read();
  }

  name.addEventListener('input', showLines);
  showLines();
  const form = stack(h('div', { class: 'fields' }, field('Its name', name)),
    h('datalist', { id: 'scenarios' }, ...known.map((value) => h('option', { value }))), lines);
  return card('Make or change a scenario',
    hint('Its assumptions are laid over the main forecast’s, and pass to the regions within. The main forecast never changes.'),
    form, whatIf(series, form, { read, check, scenario, stored: refresh }));
}
