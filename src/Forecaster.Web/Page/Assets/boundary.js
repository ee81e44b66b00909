// Declaring that a region has merged, split or ended, with the effect on its parent.
import { changedMeanwhile, get, post, submit } from './api.js';
import { button, card, field, form, h, hint, notice, onTyping, row, slot, stack } from './dom.js';
import { regionPicker } from './region-picker.js';
import { effectOf, showStored } from './what-if.js';

/** @import { End } from './types' */

/**
 * @param {{ region: string, name?: string, parent?: string, indicator: string, endedIn?: number }} series As the person sees it.
 * @param {number | undefined} lastYear
 * @param {(outcome: string) => unknown} done
 */
export function endForm({ region, name = region, parent, indicator, endedIn }, lastYear, done) {
  const year = h('input', { type: 'number', value: lastYear, required: true });
  const [others, successors] = [pickers('Another region that ends', {}), pickers('Replaced by', { mayBeNew: true })];
  successors.add();
  const effect = slot();

  // What the effect on show is of. Enter in a field that is half typed must not store it.
  let shown = '';

  /** @returns {Promise<End[]>} */
  async function ends() {
    const [ended, heirs] = await Promise.all([others.chosen(), successors.chosen()]);
    return [region, ...ended].map((one) => ({ region: one, endedIn: year.valueAsNumber, successors: heirs }));
  }

  const element = stack(form('End the region', async () => {
    const regions = await ends();
    if (shown !== JSON.stringify(regions)) {
      await showEffect();
      throw new Error('Nothing is stored yet. Check what is shown below, and then press the button again.');
    }
    await submit({ region, indicator }, (stored) => {
      if (stored.endedIn !== endedIn) {
        throw changedMeanwhile(`the end of ${name}`);
      }
      return { fileName: `Boundary of ${name}`, regions };
    });
    await done(summary(regions, name));
  }, field('Its last year', year), others.element, successors.element),
  row(button('Add a successor', () => successors.add().focus()), button('Add a region that ends with it', () => others.add().focus())),
  effect.element);
  onTyping(element, showEffect);
  return element;

  function showEffect() {
    return effect.load(async () => {
      if (year.value === '') {
        return false;
      }
      const regions = await ends();
      const onParent = parent && await effectOn(parent, indicator, regions);
      shown = JSON.stringify(regions);
      return stack(h('p', {}, `To be stored: ${summary(regions, name)}`), onParent);
    });
  }
}

/** @param {End[]} ends @param {string} name Of the first. */
const summary = ([{ endedIn, successors }, ...others], name) =>
  `${[name, ...others.map((one) => one.region)].join(' and ')} ended in ${endedIn}, `
  + (successors.length > 0 ? `replaced by ${successors.join(' and ')}.` : 'with no successor.');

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
  const [{ items: [listed] }, tried] = await Promise.all([
    get('v1/regions', { region: parent }), post('v1/series/trial', { region: parent, indicator }, JSON.stringify({ regions }))]);
  return stack(h('h3', {}, `The effect on ${listed?.name ?? parent}`), effectOf('Effect on the parent', tried));
}

/** @param {import('./types').Series} series */
export function boundaryTab({ history, line, caller }) {
  const element = card('Declare a merger or a split',
    hint('Give its last year under the old borders, and the regions that took its place. If one part keeps its code, name that too.'),
    history.endedIn !== undefined && notice('', `It is stored that ${summary([{ ...history, endedIn: history.endedIn }], 'it')} `
      + 'A new declaration takes the place of that one.'),
    endForm(history, line.counts.at(-1)?.year, (outcome) => showStored(element, caller, outcome)));
  return element;
}
