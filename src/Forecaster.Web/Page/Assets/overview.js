// The first view: the state of the service, the search, and what has come in lately.
import { get } from './api.js';
import { card, columns, empty, h, hint, later, notice, spread, stack, table, tiles } from './dom.js';
import { flagList, holdList } from './flags.js';
import { ago, plural, sentence, time, whole } from './format.js';
import { refresh, seriesLink } from './links.js';
import { runButton } from './runs.js';
import { searchCard } from './search.js';

/** @import { Caller, Overview, Run } from './types' */

const RECENT = 5;

/** @param {Caller} caller @param {URLSearchParams} query */
export async function overviewView(caller, query) {
  // It tells of the whole service, so a key for some regions may not have it.
  const overview = caller.regions ? undefined : await get('v1/overview');
  const holds = (await get('v1/holds', { limit: RECENT })).items;
  const status = h('div', { role: 'status' });
  const flags = card('Flagged counts', later(async () => {
    const { items } = await get('v1/flags', { limit: RECENT });
    return items.length > 0 ? flagList(items) : empty('No count has been far from its forecast.');
  }));
  return stack(
    spread(h('h1', {}, 'Overview'), caller.role === 'admin' && runButton(status, refresh)),
    status,
    caller.regions && notice('', `Your key is for these regions: ${caller.regions.join(', ')}`),
    overview && figures(overview),
    columns(
      stack(searchCard(caller, query.get('search') ?? ''), overview?.lastRun && overview.lastRun.failed > 0 && failures(overview.lastRun)),
      stack(holds.length > 0 && card('Held counts', holdList(holds)), flags,
        overview && rejections(overview), overview && submissions(overview))));
}

/** @param {Overview} overview */
const figures = ({ lastRun, nextRunAt, unfinishedRuns, keptMessages }) => tiles(
  lastRun?.completedAt ? ['Last run', ago(lastRun.completedAt), time(lastRun.completedAt)] : ['Last run', 'None yet'],
  unfinishedRuns > 0 ? ['Next run', 'Running now'] : nextRunAt ? ['Next run', ago(nextRunAt), time(nextRunAt)] : ['Next run', 'None due'],
  ['Forecasts published', whole(lastRun?.published), lastRun && `${whole(lastRun.changed)} changed, ${whole(lastRun.failed)} failed`],
  ['Rejections', whole(keptMessages), 'kept for an operator']);

/** @param {Run} run */
const failures = (run) => card('Failed in the last run',
  h('ul', { class: 'feed' }, ...run.failures.slice(0, RECENT).map((one) =>
    h('li', {}, seriesLink(one), ' ', h('span', { class: 'muted small' }, one.indicator), hint(sentence(one.reason))))),
  run.failed > RECENT && hint(`And ${plural(run.failed - RECENT, 'other')}.`));

/** An id that the service made up tells a person nothing. @param {{ source?: string, submissionId?: string, fileName?: string }} one */
const sender = ({ source, submissionId = '', fileName }) =>
  h('bdi', { title: submissionId }, source ?? fileName ?? (/^([0-9a-f-]{36})?$/.test(submissionId) ? 'No source' : submissionId));

/** @param {Overview} overview */
const submissions = (overview) => card('Recent submissions', overview.submissions.length === 0
  ? empty('Nothing has been submitted.')
  : table('Recent submissions', [
    ['From', (one) => h('span', {}, sender(one), ' ',
      h('span', { class: 'muted small unbroken' }, one.undoneAt ? 'undone' : ago(one.receivedAt))), 'text'],
    ['Added', (one) => whole(one.added), 'number'],
    ['Revised', (one) => whole(one.revised), 'number'],
    ['Unchanged', (one) => whole(one.unchanged), 'number optional'],
    ['Rejected', (one) => whole(one.rejected), 'number'],
  ], overview.submissions));

/** @param {Overview} overview */
const rejections = (overview) => card('Recent rejections', overview.rejections.length === 0
  ? empty('Nothing has been rejected.')
  : h('ul', { class: 'feed' }, ...overview.rejections.map((one) => h('li', {},
    spread(h('span', { class: 'name' }, sender(one)), h('span', { class: 'muted small' }, ago(one.receivedAt))),
    hint(sentence(one.reason))))));
