// What has come in, what each submission did, and taking one back.
import { get, post, queryText } from './api.js';
import { badge, button, card, empty, facts, fill, form, h, hint, notice, row, spread, stack, tiles } from './dom.js';
import { flagList, holdList } from './flags.js';
import { ago, plural, sentence, time, whole } from './format.js';
import { receiptAddress, refresh } from './links.js';
import { num, table } from './table.js';

/** @import { Caller, Receipt, Sender, Submission } from './types' */

const PAGE = 25;
const MOST_REMARKS = 20;

// What the service calls a caller where it has no API keys.
const NO_KEY = 'no key';

/** An id that the service made up tells a person nothing. @param {Sender} one */
export const senderName = ({ source, submissionId, fileName }) =>
  fileName ?? ([source, /^[0-9a-f-]{36}$/.test(submissionId) ? '' : submissionId].filter(Boolean).join(' ') || 'a message with no name');

/** Where a page of the list starts. @param {URLSearchParams} query */
const position = (query) => ({ before: query.get('before') ?? '', after: query.get('after') ?? '' });

/** @param {Caller} caller @param {URLSearchParams} query */
export async function submissionsView(caller, query) {
  const submissionId = query.get('id');
  if (submissionId !== null) {
    return receiptView(caller,
      await get('v1/submissions/receipt', [['submissionId', submissionId], ['source', query.get('source') ?? '']]));
  }
  const { items, next } = await get('v1/submissions', { ...position(query), limit: PAGE });
  const older = next && position(new URL(next, location.origin).searchParams);
  return stack(
    spread(h('h1', {}, 'Submissions'), caller.role !== 'read' && h('a', { class: 'button primary', href: '#/upload' }, 'Upload a file')),
    card('Newest first', submissionTable('Submissions', items),
      row(query.has('before') && h('a', { href: '#/submissions' }, 'Newest'),
        older && h('a', { href: `#/submissions${queryText(older)}` }, 'Older'))));
}

/** @param {string} label @param {Submission[]} items */
export const submissionTable = (label, items) => (items.length === 0 ? empty('Nothing has been submitted.') : table(label, [
  ['Submission', (one) =>
    h('span', { class: 'chips' }, h('bdi', {}, h('a', { href: receiptAddress(one) }, senderName(one))), one.undoneAt && badge('undone')),
    'text', { saved: [['Submission', senderName], ['Source', (one) => one.source], ['Undone', (one) => one.undoneAt]] }],
  ['Received', (one) => h('span', { title: time(one.receivedAt) }, ago(one.receivedAt)), 'optional',
    { saved: [['Received', (one) => one.receivedAt]] }],
  ['Added', (one) => num(one.added), 'number'],
  ['Revised', (one) => num(one.revised), 'number'],
  ['Held', (one) => num(one.held), 'number'],
  ['Rejected', (one) => num(one.rejected), 'number optional'],
], items, { remarks: [`Only the ${items.length} that were on show, the newest first.`] }));

/** @param {Caller} caller @param {{ submission: Submission, receipts: Receipt[] }} report */
function receiptView(caller, { submission, receipts }) {
  const { undoneAt, undoneBy } = submission;
  const question = stack();
  function ask() {
    fill(question, undoQuestion(submission, (note) => (note ? fill(question, notice('warn', `It is undone. ${note}`)) : refresh())));
    question.querySelector('button')?.focus();
  }
  return stack(
    spread(h('h1', {}, senderName(submission)), caller.role !== 'read' && !undoneAt && button('Undo', ask)),
    question,
    undoneAt && notice('', `It was undone on ${time(undoneAt)}${undoneBy === NO_KEY ? '' : `, by ${undoneBy}`}. `
      + 'Forecasts follow from the next run after that.'),
    card('Receipt', ...receiptParts(receipts), facts([
      ['Received', time(submission.receivedAt)],
      ['Source', submission.source],
      ['Sent by', submission.key === NO_KEY ? 'a caller on this machine' : submission.key ?? 'the queue'],
      ['Id', h('code', {}, submission.submissionId)],
    ])));
}

/** @param {Sender} one @param {(note?: string) => unknown} done It is told of any counts that still stand. */
export const undoQuestion = (one, done) => form('Take it back', async () => {
  const { note } = await post('v1/submissions/undo', {}, JSON.stringify({ submissionId: one.submissionId, source: one.source ?? '' }));
  await done(note && sentence(note));
}, h('p', {}, 'Take back all of ', h('bdi', {}, senderName(one)), ', for every region in it? What it replaced stands again.'));

/** @param {Receipt[]} receipts @param {'added' | 'revised' | 'unchanged' | 'held'} name */
export const total = (receipts, name) => whole(receipts.reduce((sum, receipt) => sum + receipt[name], 0));

/** @param {Receipt[]} receipts @param {string} fate */
function heldParts(receipts, fate) {
  const names = new Map(receipts.flatMap((receipt) => receipt.flagged).map((flag) => [flag.region, flag.name]));
  const holds = receipts.flatMap((receipt) => receipt.holds).slice(0, MOST_REMARKS).map((one) => ({ ...one, name: names.get(one.region) }));
  return holds.length > 0 ? [notice('warn', `${fate}: ${total(receipts, 'held')}.`), holdList(holds)] : [];
}

/**
 * What the service has to say of a submission, whether it is stored or only previewed.
 * @param {Receipt[]} receipts @param {string} ofHeld @param {string} ofFlagged
 */
export function findings(receipts, ofHeld, ofFlagged) {
  /** @param {import('./dom.js').Tone} tone @param {string[]} texts */
  const remarks = (tone, texts) => [...new Set(texts)].slice(0, MOST_REMARKS).map((text) => notice(tone, text));
  const flagged = receipts.flatMap((receipt) => receipt.flagged).filter((flag) => !flag.held);
  return [
    ...remarks('bad', receipts.flatMap((receipt) => receipt.error ?? receipt.rejected.map((rejection) => rejection.reason))),
    ...remarks('', receipts.flatMap((receipt) => receipt.notes)),
    ...heldParts(receipts, ofHeld),
    flagged.length > 0 && notice('warn', `${ofFlagged}: ${plural(flagged.length, 'count')}.`),
    flagged.length > 0 && flagList(flagged.slice(-MOST_REMARKS)),
  ];
}

/** @param {Receipt[]} receipts One for each part of a submission. */
export const receiptParts = (receipts) => [
  tiles(
    ['Added', total(receipts, 'added')],
    ['Revised', total(receipts, 'revised')],
    ['Unchanged', total(receipts, 'unchanged')],
    ['Rejected', whole(receipts.flatMap((receipt) => receipt.rejected).length)]),
  ...findings(receipts,
    'Held when they came, and left out of the forecasts until confirmed or corrected', 'Stored, but far from the forecast'),
  receipts.some((receipt) => receipt.held > 0 || receipt.flagged.length > 0)
    && hint(h('a', { href: '#/attention' }, 'See what still needs attention')),
];
