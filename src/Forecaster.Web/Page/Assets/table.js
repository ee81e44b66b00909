// Tables. Their numbers are <data> elements, so that a workbook gets them as numbers whatever the reader's format.
import { download } from './api.js';
import { button, captionOf, h, saveButton } from './dom.js';
import { percent, signed, signedPercent, whole } from './format.js';

/** @import { Child } from './dom.js' */

/** @typedef {string | number | null | undefined} Saved */

/**
 * The classes are number, text (which wraps) and optional (hidden on a phone).
 * `sort` makes the heading a button. `saved` gives the workbook's columns, where they are not the cell's text or numbers.
 * @template T
 * @typedef {[heading: string, cell: (item: T) => Child, classes?: string,
 *   more?: { sort?: string, saved?: [string, (item: T) => Saved][] }]} Column
 */

/** @typedef {{ by?: string, isDescending: boolean, change: (sort: string) => unknown }} Sorting */

/** @param {number | undefined} value @param {(value: number) => string} format */
export const num = (value, format = whole) => (value === undefined ? '–' : h('data', { value }, format(value)));

/** @param {number | undefined} value */
export const yearOf = (value) => (value === undefined ? '–' : h('data', { value, class: 'year' }, `${value}`));

/** @param {number | undefined} value @param {number} [digits] */
export const share = (value, digits) => (value === undefined ? '–' : h('data', { value, class: 'percent' }, percent(value, digits)));

/** @param {number | undefined} value In percent. */
export const growth = (value) =>
  (value === undefined ? '–' : h('data', { value, class: `percent ${value < 0 ? 'down' : 'up'}` }, signedPercent(value)));

/** @param {number} value */
export const move = (value) => num(value, signed);

/** @param {number} lower @param {number} upper @param {(value: number) => string} [format] */
export const between = (lower, upper, format) => h('span', {}, num(lower, format), ' – ', num(upper, format));

/**
 * @template T
 * @param {string} label
 * @param {(Column<T> | false | undefined)[]} layout
 * @param {readonly T[]} items
 * @param {{ sorting?: Sorting, all?: () => Promise<T[]>, tools?: Child[], remarks?: string[], foot?: Child[] }} options
 * `all` gives the workbook the rows of every page, and `remarks` say which those are. `foot` has the cells of a row of totals.
 */
export function table(label, layout, items, { sorting, all = async () => [...items], tools = [], remarks = [], foot } = {}) {
  const shown = layout.flatMap((column) => (column ? [column] : []));
  const rows = items.map((item) => h('tr', {}, ...shown.map(([, cell, classes]) => h('td', { class: classes }, cell(item)))));
  const grid = h('div', { class: 'scroll', role: 'group', 'aria-label': label, tabindex: 0 },
    h('table', {}, h('thead', {}, h('tr', {}, ...shown.map((column) => headingOf(column, sorting)))), h('tbody', {}, ...rows),
      foot && h('tfoot', {}, h('tr', {}, ...shown.map(([, , classes], i) => h('td', { class: classes }, foot[i]))))));
  const save = saveButton('Workbook', `Download ${label} as a workbook`, async () => {
    const { title, notes } = captionOf(grid, label);
    await download('v1/workbooks', {}, JSON.stringify({ title, notes: [...remarks, ...notes], ...cellsOf(shown, await all()) }));
  });
  return h('div', {}, grid, h('div', { class: 'row tools' }, ...tools, save));
}

/** @template T @param {Column<T>} column @param {Sorting} [sorting] */
function headingOf([heading, , classes, { sort } = {}], sorting) {
  const order = sort !== undefined && sort === sorting?.by && (sorting.isDescending ? 'descending' : 'ascending');
  const content = sort && sorting ? button(heading, () => sorting.change(sort), 'sort')
    : classes?.includes('unheaded') ? h('span', { class: 'unseen' }, heading) : heading;
  return h('th', { scope: 'col', class: classes, 'aria-sort': order }, content);
}

/** @template T @param {Column<T>[]} layout @param {T[]} items */
function cellsOf(layout, items) {
  const columns = layout.flatMap(([heading, cell, , { saved } = {}]) => (saved
    ? saved.map(([name, read]) => ({ name, isYear: /year$/i.test(name), values: items.map(read) }))
    : readCells(heading, items.map((item) => h('div', {}, cell(item))))));
  return {
    columns: columns.map((column) => column.name),
    years: columns.flatMap((column, i) => (column.isYear ? [i] : [])),
    rows: items.map((_, row) => columns.map((column) => column.values[row] ?? null)),
  };
}

/** A cell with an interval becomes a column for each of its numbers. @param {string} heading @param {Element[]} cells */
function readCells(heading, cells) {
  const numbers = cells.map((cell) => [...cell.querySelectorAll('data')]);
  const fullest = numbers.reduce((most, row) => (row.length > most.length ? row : most), []);
  const names = [[], [''], [', from', ', to'], ['', ', from', ', to']][fullest.length] ?? [];
  return names.length === 0
    ? [{ name: heading, isYear: false, values: /** @type {Saved[]} */ (cells.map((cell) => cell.textContent?.trim())) }]
    : names.map((ending, i) => ({
      name: heading + ending + (fullest[i].classList.contains('percent') ? ' (%)' : ''),
      isYear: fullest[i].classList.contains('year'),
      values: /** @type {Saved[]} */ (numbers.map((row) => row[i] && Number(row[i].value))),
    }));
}
