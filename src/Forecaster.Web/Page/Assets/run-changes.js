// What a run changed.
import { get, queryText } from './api.js';
import { causeText } from './changes.js';
import { badge, card, empty, h, hint, pager, picker, row, slot, spread, stack, tiles } from './dom.js';
import { ago, plural, sentence, time, whole } from './format.js';
import { seriesLink } from './links.js';
import { runButton } from './runs.js';
import { growth, num, table, yearOf } from './table.js';

/** @import { Caller, Change, NewSeries } from './types' */

const MOST_CHANGES = 25;
const MOST_FAILURES = 10;

/** @param {Caller} caller @param {URLSearchParams} query */
export async function runsView(caller, query) {
  const { items: runs } = await get('v1/runs', { limit: 60 });
  const [id, by] = [query.get('id') ?? runs[0]?.runId, query.get('by') ?? 'percent'];
  /** @param {Record<string, string>} changes */
  const go = (changes) => location.assign(`#/runs${queryText({ id, by, ...changes })}`);
  const status = h('div', { role: 'status' });
  const choices = Object.fromEntries(runs.map((run) =>
    [run.runId, time(run.dueAt) + (run.changed === undefined ? '' : ` · ${whole(run.changed)} changed`)]));
  const heading = spread(h('h1', {}, 'Runs'), row(
    id && picker('Run', { [id]: 'An earlier one', ...choices }, id, (other) => go({ id: other })),
    caller.role === 'admin' && runButton(status, (run) => go({ id: run.runId }))));
  if (!id) {
    return stack(heading, status, card('Largest changes', empty('There has been no run yet.')));
  }

  // Its tallies are of the whole service, so a key for some regions may not have them.
  const run = caller.regions ? undefined : await get(`v1/runs/${encodeURIComponent(id)}`);
  return stack(heading, status,
    run && tiles(
      run.completedAt ? ['Completed', ago(run.completedAt), time(run.completedAt)] : ['Completed', 'Not yet'],
      ['Published', whole(run.published)], ['Changed', whole(run.changed)], ['Failed', whole(run.failed)]),
    card(spread(h('h2', {}, 'Largest changes'), picker('By', { percent: 'Percent', number: 'Number' }, by, (other) => go({ by: other }))),
      changePages(id, by)),
    run && run.failures.length > 0 && card('Failed',
      h('ul', { class: 'feed' }, ...run.failures.slice(0, MOST_FAILURES).map((one) =>
        h('li', {}, seriesLink(one), ' ', h('span', { class: 'muted small' }, one.indicator), hint(sentence(one.reason))))),
      run.failed > MOST_FAILURES && hint(`And ${plural(run.failed - MOST_FAILURES, 'other')}.`)));
}

/** @param {string} id @param {string} by */
function changePages(id, by) {
  const place = slot();
  /** @param {number} offset @returns {Promise<void>} */
  const show = (offset) => place.load(async () => {
    const address = /** @type {const} */ (`v1/runs/${encodeURIComponent(id)}/changes`);
    const { items, next, new: added = [] } = await get(address, { by, limit: MOST_CHANGES, offset });
    const range = `${whole(offset + 1)}–${whole(offset + items.length)}`;
    return stack(changes(items, {
      tools: [pager(range, offset > 0 && (() => show(offset - MOST_CHANGES)), next !== undefined && (() => show(offset + MOST_CHANGES)))],
      remarks: offset > 0 || next !== undefined ? [`Only the changes ${range}, by size.`] : [],
    }), added.length > 0 && newSeries(added));
  });
  show(0);
  return place.element;
}

/** @param {NewSeries[]} added */
const newSeries = (added) => stack(
  h('h3', {}, added.length < MOST_CHANGES ? 'New series' : `The first ${added.length} new series`),
  table('New series', [
    ['Region', (one) => h('bdi', {}, seriesLink(one)), 'text', { saved: [['Region', (one) => one.region], ['Name', (one) => one.name]] }],
    ['Indicator', (one) => one.indicator],
  ], added));

/** @param {Change[]} items @param {{ tools: import('./dom.js').Child[], remarks: string[] }} page */
function changes(items, page) {
  /** @param {Change} one */
  const cause = (one) => (one.now === undefined ? 'Retracted' : one.cause ? causeText(one.cause, one.indicator) : '');
  /** @param {Change} one */
  const name = (one) => h('span', {}, h('bdi', {}, seriesLink(one, undefined, 'changes')), ' ',
    ...one.warnings.flatMap((kind) => [badge(kind, 'warn'), ' ']),
    h('span', { class: 'muted small below' }, one.indicator), h('span', { class: 'muted small below narrow-only' }, cause(one)));
  return items.length === 0 ? empty('It moved no forecast that had been published before.') : stack(
    table('Largest changes', [
      ['Series', name, 'text',
        { saved: [['Region', (one) => one.region], ['Name', (one) => one.name], ['Indicator', (one) => one.indicator],
        ['Warnings', (one) => one.warnings.join(';')]] }],
      ['Year', (one) => yearOf(one.year), 'optional'],
      ['Was', (one) => num(one.was), 'number optional'],
      ['Is now', (one) => num(one.now), 'number'],
      ['Change', (one) => growth(one.change), 'number'],
      ['Main cause', cause, 'text optional apart'],
    ], items, page),
    hint('Each is for the last year that both the old and the new forecast cover.'));
}
