import { cursorOf, get, queryText } from './api.js';
import { button, card, empty, h, row, slot } from './dom.js';
import { regionName, seriesChip } from './links.js';

/** @import { Caller, Region } from './types' */

const PAGE = 12;

/** @param {Region[]} regions */
const regionList = (regions) => h('ul', { class: 'feed regions' }, ...regions.map((region) =>
  h('li', {}, regionName(region), h('span', { class: 'chips' }, ...region.series.map((series) => seriesChip(region, series))))));

/** @param {Caller} caller @param {string} search */
export function searchCard(caller, search) {
  const input = h('input', {
    type: 'search', class: 'wide', value: search, maxlength: 200, 'aria-label': 'Search series', placeholder: 'Name, code or indicator',
  });
  const nothing = () => (input.value.trim()
    ? empty('No series matches.')
    : empty('There are no counts yet. ', caller.role !== 'read' && h('a', { href: '#/upload' }, 'Upload a file')));
  const results = slot();
  const spoken = h('span', { class: 'unseen', role: 'status' });

  /** @param {string[]} trail The cursors that led to this page. @param {boolean} isTurned Whether a button of the pager asked for it. */
  async function show(trail, isTurned = false) {
    await results.load(async () => {
      const { items, next } = await get('v1/regions', { search: input.value, after: trail.at(-1), limit: PAGE });
      const previous = trail.length > 0 && button('Previous', () => show(trail.slice(0, -1), true));
      const pager = (previous || next) && row(previous, next && button('Next', () => show([...trail, cursorOf(next)], true)));
      return items.length > 0 ? h('div', { class: 'stack' }, regionList(items), pager) : nothing();
    });
    spoken.textContent = `Regions shown: ${results.element.querySelectorAll('li').length}`;

    // The last page has no Next for the keyboard to stay on.
    if (isTurned && document.activeElement === document.body) {
      results.element.querySelector('a')?.focus();
    }
  }

  let pause = 0;
  input.addEventListener('input', () => {
    // So that Back returns to the same search.
    history.replaceState(null, '', `#/${queryText({ search: input.value })}`);
    clearTimeout(pause);
    pause = setTimeout(() => show([]), 150);
  });
  show([]);
  return card('Series', input, results.element, spoken);
}
