// Every element is made here, and text only ever becomes a text node. No script of the page parses HTML.

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {'good' | 'warn' | 'bad' | ''} Tone */

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {Record<string, string | number | boolean | undefined>} attributes One that is false or undefined is left out.
 * @param {Child[]} children
 * @returns {HTMLElementTagNameMap[K]}
 */
export function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== false && value !== undefined) {
      element.setAttribute(name, value === true ? '' : String(value));
    }
  }
  fill(element, ...children);
  return element;
}

/** @param {Element} element @param {Child[]} children */
export function fill(element, ...children) {
  element.replaceChildren(...children.flatMap((child) => (child ? [child] : [])));
}

/** @param {Child[]} children */
export const stack = (...children) => h('div', { class: 'stack' }, ...children);

/** @param {Child[]} children */
export const row = (...children) => h('div', { class: 'row' }, ...children);

/** @param {Child[]} children */
export const spread = (...children) => h('div', { class: 'row spread' }, ...children);

/** @param {Child[]} children */
export const columns = (...children) => h('div', { class: 'columns' }, ...children);

/** @param {Child[]} children */
export const hint = (...children) => h('p', { class: 'muted small' }, ...children);

/** @param {Child[]} children */
export const empty = (...children) => h('p', { class: 'empty' }, ...children);

/** @param {string} text @param {Tone} tone */
export const badge = (text, tone = '') => h('span', { class: `badge ${tone}` }, text);

/** @param {Tone} tone @param {Child[]} children */
export const notice = (tone, ...children) => h('p', { class: `notice ${tone}`, role: tone === 'bad' && 'alert' }, ...children);

/** @param {unknown} error */
export const failure = (error) => notice('bad', error instanceof Error ? error.message : String(error));

/** @param {string | Node} title @param {Child[]} children */
export const card = (title, ...children) =>
  h('section', { class: 'card stack' }, typeof title === 'string' ? h('h2', {}, title) : title, ...children);

/** @param {([label: string, value: string, remark?: string] | false | undefined)[]} entries */
export const tiles = (...entries) => h('dl', { class: 'tiles' }, ...entries.map((entry) =>
  entry && h('div', {}, h('dt', {}, entry[0]), h('dd', {}, entry[1]), entry[2] && h('dd', {}, entry[2]))));

/** Names and values. One without a value is left out. @param {[string, Child][]} entries */
export const facts = (entries) =>
  h('dl', { class: 'facts' }, ...entries.flatMap(([name, value]) => (value ? [h('dt', {}, name), h('dd', {}, value)] : [])));

/**
 * A button that waits for its action. It keeps the keyboard's focus meanwhile, which a disabled one would lose.
 * @param {Child} label @param {() => unknown} action @param {string} [kind]
 */
export function button(label, action, kind) {
  const element = h('button', { type: 'button', class: kind }, label);
  element.addEventListener('click', async () => {
    if (element.getAttribute('aria-disabled') !== 'true') {
      element.setAttribute('aria-disabled', 'true');
      try {
        await action();
      } finally {
        element.removeAttribute('aria-disabled');
      }
    }
  });
  return element;
}

/**
 * @template T
 * @param {string} label
 * @param {([heading: string, cell: (item: T) => Child, classes?: string] | false)[]} layout
 *   The classes are number, text (which wraps) and optional (hidden on a phone).
 * @param {readonly T[]} items
 */
export function table(label, layout, items) {
  const shown = layout.filter((column) => column !== false);
  const head = h('tr', {}, ...shown.map(([heading, , classes]) => h('th', { scope: 'col', class: classes }, heading)));
  const rows = items.map((item) => h('tr', {}, ...shown.map(([, cell, classes]) => h('td', { class: classes }, cell(item)))));
  return h('div', { class: 'scroll', role: 'group', 'aria-label': label, tabindex: 0 },
    h('table', {}, h('thead', {}, head), h('tbody', {}, ...rows)));
}

/** Where the new content has the link or button that had the keyboard, it keeps it. @param {Element} element @param {Child} content */
function refill(element, content) {
  const focused = element.contains(document.activeElement) ? document.activeElement : null;
  fill(element, content);
  const twin = focused && [...element.querySelectorAll('a, button')]
    .find((one) => one.textContent === focused.textContent && one.getAttribute('href') === focused.getAttribute('href'));
  if (twin instanceof HTMLElement) {
    twin.focus();
  }
}

/** A place whose content comes later. Of several loads, only the last one asked for is shown. */
export function slot() {
  const element = stack();
  let latest = 0;
  /** @param {() => Promise<Child>} make @param {string} [waiting] Replaces the old content meanwhile. */
  async function load(make, waiting) {
    const turn = ++latest;
    element.setAttribute('aria-busy', 'true');
    if (waiting) {
      fill(element, empty(waiting));
    }
    const content = await make().catch(failure);
    if (turn === latest) {
      refill(element, content);
      element.removeAttribute('aria-busy');
    }
  }
  return { element, load };
}

/** @param {() => Promise<Child>} make @param {string} waiting */
export function later(make, waiting = 'Loading…') {
  const place = slot();
  place.load(make, waiting);
  return place.element;
}
