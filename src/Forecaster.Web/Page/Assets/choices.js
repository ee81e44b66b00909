// A series' model, horizon and assumptions.
import { changedMeanwhile } from './api.js';
import { amount, assumable, assumptionsEditor, groupsNote } from './assumptions.js';
import { card, facts, field, h, stack } from './dom.js';
import { showStored, whatIf } from './what-if.js';

/** @import { Assignment, History, Series } from './types' */

/** @param {Series} series @param {string[]} models Those that suit it, or the regions within it. */
export function choicesCard(series, models) {
  const { history, caller, line } = series;
  const { region, indicator, model, parameters = '', horizon } = history;
  const own = history.assumptions.filter((one) => assumable(series).includes(one.indicator));
  if (caller.role === 'read') {
    const totals = own.filter((one) => !(one.sex ?? one.age));
    return card('Its choices', facts([
      ['Model', `${model} ${parameters}`],
      ['Horizon', horizon ? `${horizon} years` : 'The service’s'],
      ['Assumptions', totals.map((one) => `${one.indicator} in ${one.year}: ${amount(one)}`).join('\n') || 'None'],
    ]), groupsNote(own));
  }

  const inputs = {
    model: h('select', {}, model === 'sum' && h('option', { value: 'sum' }, 'Each keeps its own'),
      ...models.map((one) => h('option', { selected: one === model }, one))),
    parameters: h('input', { type: 'text', value: parameters, placeholder: 'name=value', spellcheck: 'false' }),
    horizon: h('input', { type: 'number', min: 1, max: 100, value: horizon, placeholder: model === 'sum' ? 'Each its own' : 'Default' }),
    within: h('input', { type: 'checkbox', checked: line.children > 0 }),
  };
  const editor = assumptionsEditor(series, assumable(series), own);

  /** What was left alone is sent as it is stored now. @param {History} stored @returns {Assignment[]} */
  function assignments(stored) {
    const years = inputs.horizon.value === '' ? undefined : inputs.horizon.valueAsNumber;
    const hasNewModel = models.length > 0 && (inputs.model.value !== model || inputs.parameters.value.trim() !== parameters);
    if ((hasNewModel && (stored.model !== model || (stored.parameters ?? '') !== parameters))
      || (years !== horizon && stored.horizon !== horizon)) {
      throw changedMeanwhile('that choice');
    }
    /** @param {string} text */
    const settings = (text) =>
      Object.fromEntries(text.split(/\s+/).filter(Boolean).map((pair) => [pair.split('=')[0], pair.split('=')[1] ?? '']));
    const chosen = { region, indicator, model: inputs.model.value, parameters: settings(inputs.parameters.value) };
    if (inputs.within.checked) {
      return [
        ...(hasNewModel ? [{ ...chosen, within: true }] : []),
        ...(years === horizon ? [] : [{ region, indicator, horizon: years, within: true }]),
      ];
    }
    const keptModel = stored.model === 'sum' ? 'auto' : stored.model;
    const kept = { region, indicator, model: keptModel, parameters: settings(stored.parameters ?? '') };
    const assignment = hasNewModel ? chosen : kept;
    return years !== horizon ? [{ ...assignment, horizon: years }] : hasNewModel ? [{ ...assignment, horizon: stored.horizon }] : [];
  }

  /** @param {History} stored */
  function check(stored) {
    editor.checkAgainst(stored.assumptions);
    return { models: assignments(stored), assumptions: editor.changes() };
  }

  // Parameters belong to one model.
  inputs.model.addEventListener('input', () => Object.assign(inputs.parameters, { value: inputs.model.value === model ? parameters : '' }));
  const form = stack(
    h('div', { class: 'fields' }, models.length > 0 && field('Model', inputs.model),
      models.length > 0 && field('Parameters', inputs.parameters), field('Years ahead', inputs.horizon),
      line.children > 0 && h('label', {}, inputs.within, 'For all the regions within it too'), editor.add),
    editor.element);
  const read = () => ({ models: assignments(history), assumptions: editor.changes() });
  const stored = () => showStored(element, caller, 'The choices are stored', 'Choose again');
  const element = card('Choose for this series', form, groupsNote(own), whatIf(series, form, { read, check, stored }));
  return element;
}
