// Editions: the list, drafting one, and checking, releasing and downloading it.
import { download, get, post, queryText } from './api.js';
import { badge, card, empty, facts, field, form, h, hint, notice, row, saveButton, spread, stack } from './dom.js';
import { plural, sentence, time } from './format.js';
import { refresh } from './links.js';
import { regionPicker } from './region-picker.js';
import { growth, num, share, table, yearOf } from './table.js';

/** @import { Caller, Edition } from './types' */
/** @import { Tone } from './dom.js' */

/** @type {Record<Edition['state'], Tone>} */
const TONES = { draft: '', scheduled: 'warn', released: 'good', withdrawn: 'bad' };
const MOST_NAMED = 3;

/** @param {string} name */
const address = (name) => `#/editions${queryText({ name })}`;

/** @param {Caller} caller */
const mayDraft = ({ role, regions }) => (role === 'submit' || role === 'admin') && !regions;

/** @param {Caller} caller @param {URLSearchParams} query */
export async function editionsView(caller, query) {
  const name = query.get('name');
  if (name !== null) {
    return editionView(caller, await get(`v1/editions/${encodeURIComponent(name)}`));
  }
  const { items } = await get('v1/editions');
  return stack(h('h1', {}, 'Editions'),
    card('Newest first', items.length === 0 ? empty('There is no edition yet.') : h('ul', { class: 'feed' }, ...items.map((one) =>
      h('li', {}, spread(
        h('span', { class: 'chips' }, h('bdi', {}, h('a', { href: address(one.name) }, one.summary.title)),
          badge(one.state, TONES[one.state])),
        downloads(one)),
      hint(`${one.name} · ${time(one.releasedAt ?? one.releaseAt ?? one.draftedAt)}`))))),
    mayDraft(caller) && await draftCard());
}

/** @param {Edition} edition */
const downloads = ({ name }) => h('div', { class: 'row downloads' },
  ...['html', 'xlsx'].map((format) =>
    saveButton(`report.${format}`, `Download report.${format} of ${name}`, () => download(`v1/editions/${name}/report`, { format }))),
  saveButton('forecasts.csv', `Download forecasts.csv of ${name}`, () => download('v1/export', { edition: name })));

async function draftCard() {
  const known = [...new Set((await get('v1/scenarios')).items.map((one) => one.scenario ?? ''))].sort();
  const region = regionPicker('Region, with all within it');
  const name = h('input', { type: 'text', required: true, maxlength: 64, placeholder: 'such as 2025-based', spellcheck: 'false' });
  const title = h('input', { type: 'text', maxlength: 200 });
  const indicator = h('input', { type: 'text', placeholder: 'All', spellcheck: 'false' });
  const until = h('input', { type: 'number', placeholder: 'Default' });
  const below = h('input', { type: 'number', min: 2, placeholder: 'None' });
  const boxes = known.map((value) => h('input', { type: 'checkbox', value, checked: true }));
  return card('Draft an edition',
    hint('A draft freezes the forecasts as today’s counts and assumptions give them. Only staff can see it.'),
    form('Draft it', async () => {
      const draft = await post('v1/editions', {}, JSON.stringify({
        name: name.value.trim(),
        region: await region.chosen(),
        title: title.value.trim() || undefined,
        indicators: indicator.value.split(/[\s,;]+/).filter(Boolean),
        until: until.valueAsNumber || undefined,
        suppressBelow: below.valueAsNumber || undefined,
        scenarios: boxes.filter((box) => box.checked).map((box) => box.value),
      }));
      location.assign(address(draft.name));
    }, field('Name', name), region.element, field('Title', title), field('Indicators', indicator), field('Until', until),
    field('Hide cases below', below), ...boxes.map((box) => h('label', {}, box, `Scenario ${box.value}`))));
}

/** @param {Caller} caller @param {Edition} edition */
async function editionView(caller, edition) {
  const { name, state, summary } = edition;
  /** @param {string | undefined} at @param {string | undefined} by */
  const signed = (at, by) => at && time(at) + (by && by !== 'no key' ? `, by ${by}` : '');
  return stack(
    spread(h('h1', {}, summary.title), row(badge(state, TONES[state]), downloads(edition))),
    edition.reason && notice('bad', `It is withdrawn: ${edition.reason}`),
    card('Record', facts([
      ['Name', name],
      ['Region', summary.region],
      ['Covers', `${summary.indicators.join(', ')}, until ${summary.until}`],
      ['Scenarios', summary.scenarios.join(', ')],
      ['Hides', summary.suppressBelow !== undefined && `counts of cases below ${summary.suppressBelow}`],
      ['Drafted', signed(edition.draftedAt, edition.draftedBy)],
      ['To be released', state === 'scheduled' && signed(edition.releaseAt, edition.releasedBy)],
      ['Released', signed(edition.releasedAt, edition.releasedBy)],
      ['Override', edition.override],
      ['Withdrawn', signed(edition.withdrawnAt, edition.withdrawnBy)],
      ['SHA-256 of its CSV', h('code', { class: 'checksum' }, edition.checksum)],
    ])),
    warningsCard(edition),
    actionsCard(caller, edition),
    caller.role !== 'public' && !caller.regions && await errorsCard(name));
}

/** @param {Edition} edition */
function warningsCard({ warnings = [], summary }) {
  const alike = Map.groupBy(warnings, (one) => [one.kind, one.indicator, one.scenario, one.message].join('\n'));
  return card('Warnings', warnings.length === 0 ? empty('None of its series has a warning.') : h('ul', { class: 'feed' },
    ...[...alike.values()].map((same) => h('li', {},
      h('span', { class: 'chips' }, badge(same[0].kind, summary.obstacles.includes(same[0].kind) ? 'bad' : 'warn'),
        h('bdi', {}, same.length > MOST_NAMED ? plural(same.length, 'region') : same.map((one) => one.name ?? one.region).join(', ')),
        h('span', { class: 'muted small' }, `${same[0].indicator}, ${same[0].scenario}`)),
      hint(sentence(same[0].message))))));
}

/** @param {Caller} caller @param {Edition} edition */
function actionsCard(caller, { name, state, summary: { obstacles } }) {
  /** @param {'release' | 'withdraw' | 'discard'} step @param {object} body */
  const take = (step, body) => post(`v1/editions/${name}/${step}`, {}, JSON.stringify(body));
  const [at, reason] = [h('input', { type: 'datetime-local' }), h('input', { type: 'text', required: true, maxlength: 1000 })];
  const isAdmin = caller.role === 'admin';
  const forms = [
    isAdmin && state === 'draft' && form('Release it', async () => {
      await take('release', { at: at.value ? new Date(at.value).toISOString() : undefined, override: reason.value || undefined });
      refresh();
    }, h('p', {}, 'Once it is released it is public, and can never be changed or deleted.'), field('At this local time, or else now', at),
    obstacles.length > 0 && field(`Why release it with warnings of the kind ${obstacles.join(' and ')}?`, reason)),
    mayDraft(caller) && state === 'draft' && form('Discard the draft', async () => {
      await take('discard', {});
      location.assign('#/editions');
    }),
    isAdmin && state === 'scheduled' && form('Cancel the release', () => take('release', { cancel: true }).then(refresh)),
    isAdmin && state === 'released'
      && form('Withdraw it', () => take('withdraw', { reason: reason.value }).then(refresh), field('Why? Its readers are told', reason)),
  ];
  return forms.some(Boolean) && card('What next', ...forms);
}

/** @param {string} name */
async function errorsCard(name) {
  const errors = (await get(`v1/editions/${name}/evaluation`)).items.filter((one) => one.level === 'total' || one.level === 'districts');
  return errors.length > 0 && card('Against the counts since', table('Errors', [
    ['Scenario', (one) => one.scenario],
    ['Indicator', (one) => one.indicator, 'optional'],
    ['Of', (one) => (one.level === 'total' ? 'the total' : 'a district, on average'), 'text'],
    ['Year', (one) => yearOf(one.year)],
    ['Forecast', (one) => num(one.value), 'number optional'],
    ['Count', (one) => num(one.count), 'number optional'],
    ['Error', (one) => (one.level === 'total' ? growth(one.percentError) : share(one.percentError)), 'number'],
  ], errors));
}
