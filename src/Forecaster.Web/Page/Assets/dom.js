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

/** @param {([label: string, value: Child, remark?: string] | false | undefined)[]} entries */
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

/** A download. Why it failed is told beside it. @param {string} text @param {string} label @param {() => Promise<unknown>} save */
export function saveButton(text, label, save) {
  const problem = h('span');
  const element = button(text, () => save().then(() => fill(problem), (error) => fill(problem, failure(error))), 'quiet');
  element.setAttribute('aria-label', label);
  return h('span', { class: 'save' }, element, problem);
}

/** Acts once the typing has paused. @param {Element} element @param {() => unknown} action */
export function onTyping(element, action) {
  let pause = 0;
  element.addEventListener('input', () => {
    clearTimeout(pause);
    pause = setTimeout(() => element.isConnected && action(), 150);
  });
}

/** @param {string} label @param {Element} control */
export const field = (label, control) => h('label', { class: 'field' }, h('span', { class: 'muted small' }, label), control);

/**
 * Fields and their button, which Enter presses too.
 * @param {string} label @param {() => Promise<unknown>} action @param {Child[]} fields
 */
export function form(label, action, ...fields) {
  const problem = stack();
  const send = button(label, () => element.reportValidity() && action().catch((error) => fill(problem, failure(error))), 'primary');
  const element = h('form', { class: 'panel stack' }, h('div', { class: 'fields' }, ...fields, send), problem);
  send.type = 'submit';
  element.addEventListener('submit', (event) => event.preventDefault());
  return element;
}

/**
 * @param {string} label It keeps the keyboard, should a choice draw the view again.
 * @param {Record<string, string>} choices Their words, by their values. @param {string} chosen @param {(value: string) => unknown} choose
 */
export function picker(label, choices, chosen, choose) {
  const select = h('select', { 'data-keep': label },
    ...Object.entries(choices).map(([value, text]) => h('option', { value, selected: value === chosen }, text)));
  select.addEventListener('change', () => choose(select.value));
  return h('label', {}, label, select);
}

/**
 * Its buttons stay at either end, so that the keyboard does.
 * @param {string} place @param {(false | (() => unknown))[]} turns Back, and on.
 */
export function pager(place, ...turns) {
  const [back, on] = ['Previous', 'Next'].map((text, i) => {
    const element = button(text, () => turns[i] && turns[i]());
    element.setAttribute('aria-disabled', `${!turns[i]}`);
    return element;
  });
  return turns.some(Boolean) && h('div', { class: 'row pager' }, back, on, h('span', { class: 'muted small' }, place));
}

/**
 * Says what must go with every picture and workbook that is made from within an element.
 * @param {string[]} sources @param {string[]} warnings @param {HTMLElement} element
 */
export function sourced(sources, warnings, element) {
  const source = `Source: ${[...new Set(sources)].join(', ') || 'the office’s counts'}. Forecasts by Forecaster`;
  const day = new Date().toLocaleDateString(undefined, { dateStyle: 'long' });
  return noted([...warnings.map((text) => `Warning: ${text}`), `${source}, as of ${day}.`], element);
}

/** Adds to what goes with the downloads from within an element. @param {string[]} notes @param {HTMLElement} element */
export function noted(notes, element) {
  element.dataset.notes = JSON.stringify(notes);
  return element;
}

/** @param {Element | null | undefined} element @returns {string[]} Its own notes, and then those of the elements around it. */
function notesOf(element) {
  const holder = /** @type {HTMLElement | null | undefined} */ (element?.closest('[data-notes]'));
  return holder ? [...JSON.parse(holder.dataset.notes ?? '[]'), ...notesOf(holder.parentElement)] : [];
}

/**
 * What goes with a download: the headings of its view and its card.
 * @param {Element} element @param {string} label Where the card has none.
 */
export function captionOf(element, label) {
  const [view, notes] = [/** @type {HTMLElement | null} */ (element.closest('[data-title]'))?.dataset, notesOf(element)];
  const own = element.closest('.card')?.querySelector('h2')?.textContent ?? label;
  return {
    title: `${view?.title ?? document.querySelector('h1')?.textContent}: ${own}`,
    notes: notes.some((note) => note.startsWith('Source')) ? notes : [...notes, 'Source: Forecaster.'],
  };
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

/** Content that is made only once it is opened. @param {string} label @param {() => Promise<Child>} make */
export function onRequest(label, make) {
  const element = h('details', {}, h('summary', {}, label));
  element.addEventListener('toggle', () => element.append(later(make)), { once: true });
  return element;
}
