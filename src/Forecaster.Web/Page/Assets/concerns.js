// What waits for a person, and the ways to deal with it.
import { changedMeanwhile, get, post, queryText, submit } from './api.js';
import { endForm } from './boundary.js';
import { badge, button, card, empty, failure, field, fill, form, h, hint, later, pager, slot, spread, stack } from './dom.js';
import { flagText, holdText } from './flags.js';
import { exact, plural, sentence, whole } from './format.js';
import { receiptAddress, seriesLink } from './links.js';
import { runButton, runNotice } from './runs.js';
import { senderName, undoQuestion } from './submissions.js';

/** @import { Caller, Concern } from './types' */

const PAGE = 20;
const KINDS = { held: 'Held', failed: 'Failed', flagged: 'Flagged', boundary: 'Boundary', partial: 'Partial sum', late: 'Not reported' };

/** @param {Caller} caller @param {URLSearchParams} query */
export async function concernsView(caller, query) {
  const kind = query.get('kind') ?? '';
  const [list, status] = [slot(), h('div', { role: 'status', class: 'afloat', tabindex: -1 })];

  // The rows on show. One that has been dealt with keeps its place, or the next would move under the pointer.
  /** @type {Map<string, HTMLElement>} */
  const waiting = new Map();
  const kinds = h('nav', { class: 'chips', 'aria-label': 'Kinds' });
  let offset = 0;

  async function read() {
    const page = await get('v1/concerns', { kind, offset, limit: PAGE });
    /** @param {string} to @param {string} label @param {number} count */
    const chip = (to, label, count) =>
      h('a', { class: 'chip', href: `#/attention${queryText({ kind: to })}`, 'aria-current': to === kind && 'true' },
        `${label} ${whole(count)}`);
    fill(kinds, chip('', 'All', Object.values(page.totals).reduce((sum, count) => sum + count, 0)),
      ...Object.entries(KINDS).map(([one, label]) => chip(one, label, page.totals[one] ?? 0)));
    return page;
  }

  /** @param {number} from @returns {Promise<void>} */
  const show = (from) => list.load(async () => {
    offset = from;
    let { items, next } = await read();

    // The last page may have been emptied, by this person or another.
    while (items.length === 0 && offset > 0) {
      offset = Math.max(offset - PAGE, 0);
      ({ items, next } = await read());
    }
    waiting.clear();
    const rows = items.map((one) => item(one, caller, done));
    items.forEach((one, i) => waiting.set(identity(one), rows[i]));
    return card(kinds, rows.length > 0 ? h('ul', { class: 'feed' }, ...rows) : empty('Nothing is waiting here.'),
      pager(`${whole(offset + 1)}–${whole(offset + items.length)}`, offset > 0 && (() => show(Math.max(offset - PAGE, 0))),
        next !== undefined && (() => show(offset + waiting.size))));
  });

  /** @param {string} outcome */
  async function done(outcome) {
    const { items } = await read();
    const still = new Set(items.map(identity));
    for (const [key, element] of [...waiting].filter(([one]) => !still.has(one))) {
      waiting.delete(key);
      element.style.minHeight = `${element.offsetHeight}px`;
      fill(element, h('span', { class: 'chips' }, element.querySelector('bdi'), badge('dealt with', 'good')));
    }
    const [progress, isNew] = [h('div'), items.some((one) => !waiting.has(identity(one)))];
    fill(status, stack(h('div', { class: 'notice good row spread' },
      `${outcome} Forecasts take it in at the next run.${items.length === 0 && offset === 0 ? ' Nothing is waiting here.' : ''}`,
      (isNew || (items.length === 0 && offset > 0)) && button('Show what else is waiting', () => show(offset)),
      caller.role === 'admin' && runButton(progress, (run) => fill(status, runNotice(run)))), progress));
    status.focus({ preventScroll: true });
  }

  await show(0);
  return stack(h('h1', {}, 'Needs attention'), list.element, status);
}

/** A count that is corrected and held again is another concern. @param {Concern} one */
const identity = ({ kind, region, indicator, year, value, isAssumption }) =>
  JSON.stringify([kind, region, indicator, year, value, isAssumption]);

/** @param {Concern} one */
function describe(one) {
  const others = one.counts > 1 ? ` So it is with ${plural(one.counts - 1, 'other group')}.` : '';
  return one.isAssumption && (one.sex ?? one.age) ? `The people assumed by sex or age for ${one.year} are held: ${one.reason}.`
    : one.isAssumption ? `The assumption for ${one.year} is ${exact(one.value ?? 0)}, and is held: ${one.reason}.`
    : one.children ? sentence(`in ${plural(one.children, 'region')} within it, the file for ${one.year} may be faulty: ${one.reason}`)
    : one.counts === 0 && one.kind !== 'late' && one.kind !== 'failed' ? sentence(one.reason ?? '')
    : one.kind === 'held' ? holdText(one) + others
    : one.kind === 'flagged' ? flagText({ ...one, hint: one.reason }) + others
    : one.kind === 'late' ? `It has no count for ${one.year}. Its last is for ${one.lastYear}.`
    : sentence(`it cannot be forecast: ${one.reason}`);
}

/** @param {Concern} one @param {Caller} caller @param {(outcome: string) => Promise<void>} done */
function item(one, caller, done) {
  const { region, indicator, year, submissionId, source } = one;
  const [name, panel] = [one.name ?? region, stack()];
  /** @param {string} label @param {() => HTMLElement} make */
  const opener = (label, make) => button(label, () => {
    fill(panel, make());
    /** @type {HTMLElement | null} */ (panel.querySelector('input, button'))?.focus();
  });
  const confirm = () => post('v1/confirmations', {}, JSON.stringify({ region, indicator, year, value: one.value }))
    .then(() => done(`The ${one.isAssumption ? 'assumption' : 'count'} of ${name} for ${year} is confirmed.`),
      (error) => fill(panel, failure(error)));
  const withdraw = () => withdrawAssumptions(one)
    .then(() => done(`The assumption of ${name} for ${year} is withdrawn.`), (error) => fill(panel, failure(error)));
  const sent = submissionId === undefined ? undefined : { ...one, submissionId, source };
  const actions = one.kind === 'failed'
    ? [h('a', { class: 'button', href: `#/series${queryText({ region, indicator, tab: 'models' })}` }, 'Choose a model')]
    : one.isAssumption ? [button('Confirm', confirm), button('Withdraw', withdraw)]
    : one.kind === 'boundary' || one.kind === 'partial'
      ? [h('a', { class: 'button', href: `#/series${queryText({ region, indicator })}` }, 'Look at its parts')]
      : [
        one.kind !== 'late' && button(one.children ? 'Confirm all' : 'Confirm', confirm),
        one.counts < 2 && !one.children && opener(one.kind === 'late' ? 'Enter the count' : 'Correct', () => correction(one, done)),
        !one.children && opener('Declare a boundary', () => boundary(one, done)),
        sent && opener('Undo', () => undoQuestion(sent, (note = '') => done(`${senderName(sent)} is undone. ${note}`.trim()))),
      ];
  return h('li', { class: 'stack close' },
    spread(
      h('span', { class: 'chips' }, h('bdi', {}, seriesLink(one)), h('span', { class: 'muted small' }, indicator),
        badge(KINDS[one.kind].toLowerCase(), one.kind === 'failed' ? 'bad' : one.kind === 'late' ? '' : 'warn')),
      caller.role !== 'read'
        && h('div', { class: 'row actions', role: 'group', 'aria-label': `${name}, ${indicator} ${year ?? ''}` }, ...actions)),
    hint(describe(one), sent && ' It came with ', sent && h('a', { href: receiptAddress(sent) }, h('bdi', {}, senderName(sent))),
      sent && '.'),
    panel);
}

/** A table by sex and age is held as a whole, so all its groups are withdrawn. @param {Concern} held */
const withdrawAssumptions = ({ region, name = region, indicator, year }) => submit({ region, indicator }, ({ assumptions }) => ({
  fileName: `Assumption of ${name} for ${year}`,
  assumptions: assumptions.filter((one) => one.indicator === indicator && one.year === year)
    .map(({ sex, age }) => ({ region, indicator, year, sex, age, status: 'withdrawn' })),
}));

/**
 * Stores another count in the place of a concern's, unless somebody has done so meanwhile.
 * @param {Concern} one @param {string} fileName @param {{ value: number, status?: string }} count
 */
const replaceCount = ({ region, indicator, year, sex, age, value }, fileName, count) => submit({ region, indicator }, (stored) => {
  const standing = [...stored.counts, ...stored.groupCounts].find((one) => one.year === year && one.sex === sex && one.age === age);
  if (standing && standing.value !== value) {
    throw changedMeanwhile(`the count for ${year}`);
  }
  return { fileName, measurements: [{ region, indicator, year, sex, age, ...count }] };
});

/** @param {Concern} one @param {(outcome: string) => Promise<void>} done */
function correction(one, done) {
  const { region, name = region, year } = one;
  const input = h('input', { type: 'number', min: 0, step: 'any', required: true });
  return form('Store the count', async () => {
    const { holds } = await replaceCount(one, `Count of ${name} for ${year}`, { value: input.valueAsNumber });
    await done(`The count of ${name} for ${year} is stored${holds.length > 0 ? ', and held in its turn' : ''}.`);
  }, field(`Count for ${year}`, input));
}

/** @param {Concern} one @param {(outcome: string) => Promise<void>} done */
function boundary(one, done) {
  const { region, name = region, indicator, year = 0, lastYear, value, counts } = one;
  return stack(
    counts === 1 && value !== undefined && form('Start a new level', async () => {
      await replaceCount(one, `Boundary of ${name}`, { value, status: 'break' });
      await done(`${name} starts a new level in ${year}.`);
    }, h('p', {}, `It goes on with new borders, and the count for ${year} is right for them.`)),
    later(async () => endForm(await get('v1/series/history', { region, indicator }), lastYear ?? year - 1, done)));
}
