import { badge, h, hint, spread } from './dom.js';
import { exact, group, range, sentence } from './format.js';
import { seriesLink } from './links.js';

/** @import { Flag, StoredFlag } from './types' */

/** @param {Flag} flag */
export const flagText = (flag) => [
  `The count for ${[flag.year, group(flag)].filter(Boolean).join(', ')} is ${exact(flag.value)},`,
  `where ${range(flag.lower95, flag.upper95)} was expected.`,
  flag.hint && sentence(flag.hint),
].filter(Boolean).join(' ');

/** @param {StoredFlag[]} flags */
export const flagList = (flags) => h('ul', { class: 'feed' }, ...flags.map(({ flag, revised }) => h('li', {},
  spread(h('span', {}, seriesLink(flag), ' ', h('span', { class: 'muted small' }, flag.indicator)),
    revised && badge('revised since', 'good')),
  hint(flagText(flag)))));
