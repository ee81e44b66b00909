// Declaring that a region has merged, split or ended, with the effect on its parent.
import { get, post, submit } from './api.js';
import { button, card, field, fill, form, h, hint, notice, onTyping, row, slot, stack } from './dom.js';
import { sentence, words } from './format.js';
import { refresh } from './links.js';
import { regionPicker } from './region-picker.js';
import { runButton } from './runs.js';
import { move, num, table, yearOf } from './table.js';
import { newCountsNotice } from './what-if.js';

/** @import { Caller, End, Point } from './types' */

/**
 * @param {{ region: string, name?: string, parent?: string, indicator: string }} series @param {number | undefined} lastYear
 * @param {(outcome: string) => unknown} done
 */
export function endForm({ region, name = region, parent, indicator }, lastYear, done) {
  const year = h('input', { type: 'number', value: lastYear, required: true });
  const [others, successors] = [pickers('Another region that ends', {}), pickers('Replaced by', { mayBeNew: true })];
  successors.add();
  const effect = slot();

  /** @returns {Promise<End[]>} */
  async function ends() {
    const [ended, heirs] = await Promise.all([others.chosen(), successors.chosen()]);
    return [region, ...ended].map((one) => ({ region: one, endedIn: year.valueAsNumber, successors: heirs }));
  }

  const element = stack(form('End the region', async () => {
    await submit({ fileName: `Boundary of ${name}`, regions: await ends() });
    await done(`${name} ended in ${year.value}.`);
  }, field('Its last year', year), others.element, successors.element),
  row(button('Add a successor', () => successors.add().focus()), button('Add a region that ends with it', () => others.add().focus())),
  effect.element);
  if (parent) {
    onTyping(element, () => effect.load(async () => year.value !== '' && effectOn(parent, indicator, await ends())));
  }
  return element;
}

/** @param {string} label @param {{ mayBeNew?: boolean }} options */
function pickers(label, options) {
  /** @type {ReturnType<typeof regionPicker>[]} */
  const all = [];
  const element = h('div', { class: 'fields' });
  return {
    element,
    add() {
      const picker = regionPicker(all.length === 0 ? label : `${label} (${all.length + 1})`, { ...options, isRequired: false });
      all.push(picker);
      element.append(picker.element);
      return picker.input;
    },
    chosen: async () => (await Promise.all(all.map((one) => one.chosen()))).filter(Boolean),
  };
}

/** @param {string} parent @param {string} indicator @param {End[]} regions */
async function effectOn(parent, indicator, regions) {
  const [{ items: [now] }, { forecast, notes }] = await Promise.all([
    get('v1/series', { region: parent, indicator }), post('v1/series/trial', { region: parent, indicator }, JSON.stringify({ regions }))]);
  /** @param {Point} point */
  const before = (point) => now?.points.find((one) => one.year === point.year)?.value;
  return stack(
    h('h3', {}, `The effect on ${now?.name ?? parent}`),
    ...notes.map((note) => notice('', sentence(note))),
    ...(forecast?.warnings ?? []).map(({ kind, message }) => notice('warn', `${words(kind)}: ${message}.`)),
    newCountsNotice(now?.points ?? [], forecast?.points ?? []),
    !forecast ? notice('warn', 'It would have no forecast.') : table('Effect on the parent', [
      ['Year', (point) => yearOf(point.year)],
      ['Published now', (point) => num(before(point)), 'number optional'],
      ['With this', (point) => num(point.value), 'number'],
      ['Difference', (point) => (before(point) === undefined ? '–' : move(point.value - Number(before(point)))), 'number'],
    ], forecast.points, { remarks: ['A what-if: it is not stored, and not published.'] }));
}

/** @param {import('./types').Series} series */
export function boundaryTab({ history, line, caller }) {
  const element = card('Declare a merger or a split',
    hint('Give its last year under the old borders, and the regions that took its place. If one part keeps its code, name that too.'),
    endForm(history, line.counts.at(-1)?.year, (outcome) => showStored(element, caller, outcome)));
  return element;
}

/** @param {Element} element @param {Caller} caller @param {string} outcome */
function showStored(element, caller, outcome) {
  const progress = h('div', { role: 'status' });
  fill(element, h('h2', { tabindex: -1 }, outcome), hint('The next run takes it in. It can be undone under Submissions.'),
    row(caller.role === 'admin' && runButton(progress, refresh)), progress);
  element.querySelector('h2')?.focus();
}
