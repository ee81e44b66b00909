// The options that say how to read a file. The service's OpenAPI document lists them, so the page has no list to keep in step.
import { get } from './api.js';
import { button, h, hint, row, stack } from './dom.js';

/** @import { ReadingOption } from './types' */

/** @param {() => unknown} changed Called when the file should be read again. */
export async function optionsEditor(changed) {
  const { paths } = await get('openapi/v1.json');

  // The view has fields of its own for these three.
  const known = paths['/v1/files'].post.parameters.filter((parameter) => !['name', 'source', 'parent'].includes(parameter.name));
  const list = stack();

  /** @type {Set<{ select: HTMLSelectElement, input: HTMLInputElement, element: Element }>} */
  const lines = new Set();

  /** @param {string} name @param {string} value @param {string} placeholder */
  function addLine(name, value, placeholder = '') {
    const select = h('select', { 'aria-label': 'Option' }, ...known.map((one) => h('option', { selected: one.name === name }, one.name)));
    const input = h('input', { 'aria-label': 'Value', value, placeholder });
    const description = hint();
    const describe = () => {
      const option = known[select.selectedIndex];
      description.textContent = option.description;
      input.value = option.schema.type === 'boolean' ? 'true' : input.value;
    };
    const remove = button('Remove', () => {
      lines.delete(line);
      line.element.remove();
      add.focus();
      changed();
    });
    const line = { select, input, element: h('div', { class: 'option' }, select, input, remove, description) };
    select.addEventListener('change', describe);
    describe();
    lines.add(line);
    list.append(line.element);
    return line;
  }

  const add = button('Add an option', () => addLine(known[0].name, '').select.focus());
  const form = h('form', { class: 'stack' }, list, row(add, h('button', {}, 'Read again')));
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    changed();
  });
  const element = h('details', {}, h('summary', {}, 'Options: how to read it, and which model to use'), form);

  return {
    element,

    /** @returns {[string, string][]} */
    query: () => [...lines].filter(({ input }) => input.value !== '').map(({ select, input }) => [select.value, input.value]),

    clear() {
      lines.clear();
      list.replaceChildren();
    },

    /**
     * Takes a choice that the service offered. Where it has a blank, such as NAME, the user fills that in first.
     * @param {ReadingOption[]} options
     */
    choose(options) {
      element.open = true;
      const added = options.map(({ name, value }) => {
        const isRepeatable = known.some((one) => one.name === name && one.schema.type === 'array');
        for (const line of [...lines].filter(({ select, input }) => select.value === name && (!isRepeatable || input.value === ''))) {
          lines.delete(line);
          line.element.remove();
        }
        return /^(NAME|COLUMN|YEAR|N)$/.test(value) ? addLine(name, '', value) : addLine(name, value);
      });
      const blank = added.find(({ input }) => input.value === '');
      return blank ? blank.input.focus() : changed();
    },
  };
}
