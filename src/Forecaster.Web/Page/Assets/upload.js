// From a file to a forecast: choose it, see what was understood, confirm, and run.
import { post, Refusal } from './api.js';
import { button, card, facts, failure, field, fill, h, hint, notice, row, slot, spread, stack, tiles } from './dom.js';
import { exact, group, plural, sentence, whole } from './format.js';
import { receiptAddress, seriesAddress } from './links.js';
import { runButton, runNotice } from './runs.js';
import { heldParts, receiptParts, total } from './submissions.js';
import { num, table, yearOf } from './table.js';
import { optionsEditor } from './upload-options.js';

/** @import { Caller, Preview, ReadingOption, Receipt } from './types' */

const LARGEST_FILE = 1024 ** 3;
const SAMPLE = { name: 'vasterbotten.csv', source: 'Statistics Sweden' };

/** @param {Caller} caller @param {URLSearchParams} address */
export async function uploadView(caller, address) {
  const heading = h('h1', {}, 'Upload counts');
  if (caller.role === 'read') {
    return stack(heading, notice('warn', 'Your key may only read. Uploading needs the submit role.'));
  }

  const input = h('input', { type: 'file' });
  const chosen = h('strong', {}, 'Choose a file, or drop it here');
  const result = slot();
  const options = await optionsEditor(read);
  const named = { source: h('input', { type: 'text', maxlength: 200 }), parent: h('input', { type: 'text', maxlength: 200 }) };
  Object.values(named).forEach((one) => one.addEventListener('change', read));
  /** @type {File | undefined} */
  let file;

  async function read() {
    const source = file;
    if (!source) {
      return;
    }

    // What is confirmed is what was previewed, whatever is typed in between.
    /** @type {[string, string][]} */
    const query = [['name', source.name],
      ...Object.entries(named).flatMap(([name, { value }]) => (value.trim() ? [pair(name, value)] : []))];
    query.push(...options.query());
    /** @param {Preview} preview */
    const confirm = (preview) => show(async () =>
      stored(caller, preview, named.parent.value, (await post('v1/files', query, source)).receipts), 'Storing…');
    await show(async () => {
      if (source.size > LARGEST_FILE) {
        throw new Error(`${source.name} is past the limit of 1 GB: split it.`);
      }
      return post('v1/files/preview', query, source)
        .then((preview) => understood(preview, confirm), (error) => refused(error, options.choose));
    }, 'Reading…');
  }

  /** @param {() => Promise<Node>} make @param {string} waiting */
  async function show(make, waiting) {
    await result.load(make, waiting);
    const title = result.element.querySelector('h2');
    title?.setAttribute('tabindex', '-1');
    title?.focus();
  }

  input.addEventListener('change', () => {
    // Options are for one file, but stay for a mended copy of it, and for the first if they were set beforehand.
    if (file && file.name !== input.files?.[0]?.name) {
      options.clear();
      named.parent.value = '';
    }
    file = input.files?.[0] ?? file;
    chosen.textContent = file?.name ?? '';
    input.value = '';
    read();
  });
  const formats = 'CSV, Excel, SDMX-CSV, JSON-stat, PC-Axis or a submission, up to 1 GB. Nothing is stored until you confirm.';
  const drop = h('label', { class: 'drop' }, chosen, h('span', { class: 'muted small' }, formats), input);
  if (address.has('sample')) {
    file = new File([await (await fetch(`page/${SAMPLE.name}`)).blob()], SAMPLE.name);
    [chosen.textContent, named.source.value] = [SAMPLE.name, SAMPLE.source];
    read();
  }
  const about = h('div', { class: 'fields' }, field('Who published it', named.source),
    field('The area that its regions make up', named.parent));
  return stack(heading, card(drop, about, options.element), result.element);
}

/** @param {string} name @param {string} value @returns {[string, string]} */
const pair = (name, value) => [name, value.trim()];

/** @param {unknown} error @param {(options: ReadingOption[]) => unknown} choose */
function refused(error, choose) {
  if (!(error instanceof Refusal) || error.choices.length === 0) {
    return card('The file was not read', failure(error));
  }
  const choices = error.choices.map(({ text, options }) =>
    (options.length > 0 ? button(h('code', {}, text), () => choose(options)) : hint(text)));
  return card('How should it be read?', notice('warn', error.message),
    hint('Choose an option that settles it.'), h('div', { class: 'choices' }, ...choices));
}

/** @param {Preview} preview @param {(preview: Preview) => unknown} confirm */
function understood(preview, confirm) {
  const { summary, measurements, regions, receipts } = preview;
  const more = summary.regions > summary.firstRegions.length ? ', …' : '';
  const action = summary.measurements > 0 ? `Store ${plural(summary.measurements, 'count')}` : 'Store';
  const store = button(action, () => confirm(preview), 'primary');
  return card(spread(h('h2', {}, 'What was understood'), store),
    tiles(
      ['Counts', whole(summary.measurements)],
      ['Regions', whole(summary.regions), summary.firstRegions.join(', ') + more],
      ['Indicators', whole(summary.indicators.length), summary.indicators.slice(0, 5).join(', ')],
      ['Years', [...new Set([summary.firstYear, summary.lastYear])].join(' – ') || '–']),
    hint(`It would add ${total(receipts, 'added')}, revise ${total(receipts, 'revised')} and hold ${total(receipts, 'held')}.`),
    ...heldParts(receipts, 'These would be left out of the forecasts'),
    ...summary.doubts.map((doubt) => notice('warn', sentence(doubt))),
    summary.regions > 1 && !summary.namesParents && receipts.every((one) => one.revised + one.unchanged === 0)
      && hint('It gives its regions no parent. If they make up one area, name it above, and their forecasts will add up to it.'),
    summary.skipped > 0 && notice('warn', `Unreadable rows and cells left out: ${whole(summary.skipped)}.`),
    facts([
      ['Format', summary.format],
      ['Layout', summary.layout],
      ['Multiplied by', summary.scales.some((scale) => scale !== 1) && summary.scales.map(exact).join(', ')],
      ['Numbers', summary.numberStyle],
      ['Empty cells', summary.missing > 0 && whole(summary.missing)],
      ['Passed over', summary.passedOver.join('\n')],
    ]),
    measurements.length > 0 && table('The first counts', [
      ['Region', (one) => one.region, 'text'],
      regions.some((one) => one.name) && ['Name', (one) => regions.find(({ region }) => region === one.region)?.name, 'text optional'],
      ['Indicator', (one) => one.indicator],
      measurements.some((one) => one.sex ?? one.age) && ['Group', group],
      measurements.some((one) => one.status !== 'final') && ['Status', (one) => one.status],
      ['Year', (one) => yearOf(one.year), 'number'],
      ['Value', (one) => num(one.value, exact), 'number'],
    ], measurements),
    summary.measurements > measurements.length && hint(`The first ${measurements.length} of ${whole(summary.measurements)}.`));
}

/** @param {Caller} caller @param {Preview} preview @param {string} parent As the user named it. @param {Receipt[]} receipts */
function stored(caller, { summary, measurements: [first], regions }, parent, receipts) {
  const status = h('div', { role: 'status' });
  const region = summary.regions === 1 ? first?.region : regions[0]?.parent ?? parent.trim();
  const look = h('a', { class: 'button', href: region ? seriesAddress({ region, indicator: first?.indicator }) : '#/' }, 'See the series');
  const run = caller.role === 'admin' && runButton(status, (report) => {
    fill(status, runNotice(report));
    look.focus();
  });
  const taken = receipts.find((receipt) => !receipt.error);
  return card(taken ? 'Stored' : 'Nothing was stored', ...receiptParts(receipts),
    hint('Forecasts take in the new counts at the next run.'),
    status,
    row(run, look, taken && h('a', { class: 'button', href: receiptAddress(taken) }, 'Receipt and undo')));
}
