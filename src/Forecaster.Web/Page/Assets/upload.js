// From a file to a forecast: choose it, see what was understood, confirm, and run.
import { post, queryText, Refusal } from './api.js';
import { button, card, facts, failure, fill, h, hint, notice, row, slot, spread, stack, table, tiles } from './dom.js';
import { flagList, holdList } from './flags.js';
import { exact, group, plural, whole } from './format.js';
import { seriesAddress } from './links.js';
import { runButton, runOutcome } from './runs.js';
import { optionsEditor } from './upload-options.js';

/** @import { Caller, Preview, ReadingOption, Receipt } from './types' */

const LARGEST_FILE = 1024 ** 3;
const MOST_REMARKS = 20;

/** @param {Caller} caller */
export async function uploadView(caller) {
  const heading = h('h1', {}, 'Upload counts');
  if (caller.role === 'read') {
    return stack(heading, notice('warn', 'Your key may only read. Uploading needs the submit role.'));
  }

  const input = h('input', { type: 'file' });
  const chosen = h('strong', {}, 'Choose a file, or drop it here');
  const result = slot();
  const options = await optionsEditor(read);
  /** @type {File | undefined} */
  let file;

  async function read() {
    const source = file;
    if (!source) {
      return;
    }

    // What is confirmed is what was previewed, whatever is typed in between.
    /** @type {[string, string][]} */
    const query = [['name', source.name], ...options.query()];
    /** @param {Preview} preview */
    const confirm = (preview) => show(async () => stored(caller, preview, (await post('v1/files', query, source)).receipts), 'Storing…');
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
    }
    file = input.files?.[0] ?? file;
    chosen.textContent = file?.name ?? '';
    input.value = '';
    read();
  });
  const formats = 'CSV, Excel, SDMX-CSV, JSON-stat, PC-Axis or a submission, up to 1 GB. Nothing is stored until you confirm.';
  const drop = h('label', { class: 'drop' }, chosen, h('span', { class: 'muted small' }, formats), input);
  return stack(heading, card(drop, options.element), result.element);
}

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
    ...held(receipts, 'These would be left out of the forecasts'),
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
      ['Year', (one) => `${one.year}`, 'number'],
      ['Value', (one) => (one.value === undefined ? '–' : exact(one.value)), 'number'],
    ], measurements),
    summary.measurements > measurements.length && hint(`The first ${measurements.length} of ${whole(summary.measurements)}.`));
}

/** @param {Receipt[]} receipts @param {'added' | 'revised' | 'unchanged' | 'held'} field */
const total = (receipts, field) => whole(receipts.reduce((sum, receipt) => sum + receipt[field], 0));

/** @param {Receipt[]} receipts @param {string} fate */
function held(receipts, fate) {
  const holds = receipts.flatMap((receipt) => receipt.holds).slice(0, MOST_REMARKS);
  return holds.length > 0 ? [notice('warn', `${fate}: ${total(receipts, 'held')}.`), holdList(holds)] : [];
}

/** @param {Caller} caller @param {Preview} preview @param {Receipt[]} receipts */
function stored(caller, { summary, measurements }, receipts) {
  /** @param {import('./dom.js').Tone} tone @param {string[]} texts */
  const remarks = (tone, texts) => [...new Set(texts)].slice(0, MOST_REMARKS).map((text) => notice(tone, text));
  const flagged = receipts.flatMap((receipt) => receipt.flagged);
  const status = h('div', { role: 'status' });
  const href = measurements.length > 0 && summary.regions === 1
    ? seriesAddress(measurements[0])
    : `#/${queryText({ search: summary.indicators.length === 1 ? summary.indicators[0] : '' })}`;
  const look = h('a', { class: 'button', href }, 'See the series');
  const run = caller.role === 'admin' && runButton(status, (report) => {
    fill(status, notice(report.failed > 0 ? 'warn' : 'good', `The run is complete: ${runOutcome(report)}.`));
    look.focus();
  });
  return card(receipts.every((receipt) => receipt.error) ? 'Nothing was stored' : 'Stored',
    tiles(
      ['Added', total(receipts, 'added')],
      ['Revised', total(receipts, 'revised')],
      ['Unchanged', total(receipts, 'unchanged')],
      ['Rejected', whole(receipts.flatMap((receipt) => receipt.rejected).length)]),
    ...remarks('bad', receipts.flatMap((receipt) => receipt.error ?? receipt.rejected.map((rejection) => rejection.reason))),
    ...remarks('', receipts.flatMap((receipt) => receipt.notes)),
    ...held(receipts, 'Stored, but left out of the forecasts until confirmed or corrected'),
    flagged.length > 0 && notice('warn', `Stored, but far from the forecast: ${plural(flagged.length, 'count')}.`),
    flagged.length > 0 && flagList(flagged.slice(-MOST_REMARKS).map((flag) => ({ flag, revised: false }))),
    hint('Forecasts take in the new counts at the next run.'),
    status,
    row(run, look));
}
