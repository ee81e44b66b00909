// A field for a stored region, which may be typed by its name or its code.
import { get } from './api.js';
import { field, fill, h, onTyping } from './dom.js';

const SUGGESTIONS = 20;
let made = 0;

/** @param {string} label @param {{ isRequired?: boolean, mayBeNew?: boolean }} options A new region is known only by what is typed. */
export function regionPicker(label, { isRequired = true, mayBeNew = false } = {}) {
  const list = h('datalist', { id: `regions-${++made}` });
  const input = h('input', { type: 'text', list: list.id, required: isRequired, maxlength: 200, placeholder: 'Name or code' });
  const matches = async () => (await get('v1/regions', { search: input.value.trim(), limit: SUGGESTIONS })).items;

  // Suggestions are a help, and the choice is looked up again when it is used.
  onTyping(input, () => matches().then(
    (found) => fill(list, ...found.map(({ region, name }) => h('option', { value: region }, name ?? region))), () => {}));

  /** The code of the region that is typed, or empty text if nothing is. */
  async function chosen() {
    const text = input.value.trim();
    if (text === '' || (await get('v1/regions', { region: text })).items.length > 0) {
      return text;
    }
    const named = (await matches()).filter(({ name }) => name?.toLowerCase() === text.toLowerCase());
    if (named.length > 1 || (named.length === 0 && !mayBeNew)) {
      throw new Error(named.length > 1 ? `Several regions are called ${text}: give the code.` : `There is no region ${text}.`);
    }
    return named[0]?.region ?? text;
  }

  return { element: h('div', {}, field(label, input), list), input, chosen };
}
