// The first view: the state of the service, the regions, and what has come in lately.
import { get } from './api.js';
import { card, columns, h, hint, later, notice, row, spread, stack, tiles } from './dom.js';
import { ago, sentence, time, whole } from './format.js';
import { refresh } from './links.js';
import { regionTable } from './regions.js';
import { runButton } from './runs.js';
import { senderName, submissionTable } from './submissions.js';

/** @import { Caller, Overview } from './types' */

const RECENT = 5;

/** @param {Caller} caller @param {URLSearchParams} query */
export async function overviewView(caller, query) {
  // It tells of the whole service, so a key for some regions may not have it.
  const [overview, first, sent] = await Promise.all(
    [caller.regions ? undefined : get('v1/overview'), get('v1/regions', { limit: 1 }), get('v1/submissions', { limit: RECENT })]);
  const [isEmpty, status] = [first.items.length === 0, h('div', { role: 'status' })];
  return stack(
    spread(h('h1', {}, 'Overview'), !isEmpty && caller.role === 'admin' && runButton(status, refresh)),
    status,
    caller.regions && notice('', `Your key is for these regions: ${caller.regions.join(', ')}`),
    isEmpty ? start(caller) : figures(overview),
    !isEmpty && card('Regions', regionTable('Regions', {}, query)),
    columns(
      sent.items.length > 0 && card('Recent submissions', submissionTable('Recent submissions', sent.items)),
      overview && overview.rejections.length > 0 && rejections(overview)));
}

/** @param {Caller} caller */
const start = (caller) => card('There are no counts yet',
  h('ol', { class: 'steps' },
    h('li', {}, 'Upload yearly counts of people or cases, as your office publishes them. Name a parent, and its regions add up to it.'),
    h('li', {}, 'Run the forecasts, or wait for the schedule.'),
    h('li', {}, 'Look through them here, deal with what needs attention, and download them.')),
  caller.role === 'read' ? hint('Uploading needs a key with the submit role.') : row(
    h('a', { class: 'button primary', href: '#/upload' }, 'Upload a file'),
    !caller.regions && h('a', { class: 'button', href: '#/upload?sample' }, 'Try a sample')),
  caller.role !== 'read' && !caller.regions
    && hint('The sample is the 15 municipalities of Västerbotten, from Statistics Sweden. It can be undone.'));

/** @param {Overview | undefined} overview */
function figures(overview) {
  const { lastRun, nextRunAt, unfinishedRuns = 0 } = overview ?? {};

  // It reads every series, so it comes when it is ready.
  const waiting = later(async () => {
    const { totals } = await get('v1/concerns', { limit: 1 });
    return h('a', { href: '#/attention' }, whole(Object.values(totals).reduce((sum, count) => sum + count, 0)),
      h('span', { class: 'unseen' }, ' need attention'));
  }, '');
  return tiles(
    ['Needs attention', waiting, 'held, failed, flagged or late'],
    overview && (lastRun?.completedAt
      ? ['Last run', h('a', { href: '#/runs' }, ago(lastRun.completedAt)), time(lastRun.completedAt)]
      : ['Last run', 'None yet']),
    overview && ['Forecasts published', whole(lastRun?.published),
      lastRun && `${whole(lastRun.changed)} changed, ${whole(lastRun.failed)} failed`],
    overview && (unfinishedRuns > 0 ? ['Next run', 'Running now'] : nextRunAt
      ? ['Next run', ago(nextRunAt), time(nextRunAt)]
      : ['Next run', 'None due']));
}

/** @param {Overview} overview */
const rejections = ({ rejections: latest, keptMessages }) => card('Recent rejections',
  h('ul', { class: 'feed' }, ...latest.slice(0, RECENT).map((one) => h('li', {},
    spread(h('bdi', { class: 'name' }, senderName(one)), h('span', { class: 'muted small' }, ago(one.receivedAt))),
    hint(sentence(one.reason))))),
  hint(`Kept for an operator: ${whole(keptMessages)}.`));
