import { h, hint } from './dom.js';
import { exact, group, range, sentence } from './format.js';
import { seriesLink } from './links.js';

/** @import { Concern, Flag, Hold } from './types' */

/** @param {Flag | (Concern & { hint?: string })} flag */
export const flagText = (flag) => [
  `The count for ${[flag.year, group(flag)].filter(Boolean).join(', ')} is ${exact(flag.value ?? 0)},`,
  `where ${range(flag.lower95 ?? 0, flag.upper95 ?? 0)} was expected.`,
  flag.hint && sentence(flag.hint),
].filter(Boolean).join(' ');

/** @param {Flag[]} flags */
export const flagList = (flags) => h('ul', { class: 'feed' }, ...flags.map((flag) => h('li', {},
  seriesLink(flag), ' ', h('span', { class: 'muted small' }, flag.indicator), hint(flagText(flag)))));

/** @param {Hold | Concern} hold */
export const holdText = (hold) => [
  `The count for ${[hold.year, group(hold)].filter(Boolean).join(', ')} is ${hold.value === undefined ? 'withdrawn' : exact(hold.value)},`,
  `and is held: ${hold.reason}.`,
  hold.kept !== undefined && `The forecast keeps ${exact(hold.kept)}.`,
].filter(Boolean).join(' ');

/** @param {Hold[]} holds */
export const holdList = (holds) => h('ul', { class: 'feed' }, ...holds.map((hold) => h('li', {},
  seriesLink(hold), ' ', h('span', { class: 'muted small' }, hold.indicator), hint(holdText(hold)))));
