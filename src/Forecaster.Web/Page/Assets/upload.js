// From a file to a forecast: choose it, see what was understood, confirm, and run.
import { post, Refusal } from './api.js';
import { button, card, facts, failure, field, fill, h, hint, notice, onTyping, row, slot, stack, tiles } from './dom.js';
import { capital, exact, group, plural, sentence, whole } from './format.js';
import { receiptAddress, seriesAddress } from './links.js';
import { runButton, runNotice } from './runs.js';
import { findings, receiptParts, total } from './submissions.js';
import { num, table, yearOf } from './table.js';
import { optionsEditor } from './upload-options.js';

/** @import { Caller, Preview, ReadingOption, Receipt } from './types' */

const LARGEST_FILE = 1024 ** 3;
const PROMPT = 'Choose a file, or drop it here';
const SAMPLE = { name: 'vasterbotten.csv', source: 'Statistics Sweden' };

/** @param {Caller} caller @param {URLSearchParams} address */
export async function uploadView(caller, address) {
  const heading = h('h1', {}, 'Upload counts');
  if (caller.role === 'read') {
    return stack(heading, notice('warn', 'Your key may only read. Uploading needs the submit role.'));
  }

  const input = h('input', { type: 'file' });
  const chosen = h('strong', {}, PROMPT);
  const result = slot();
  const options = await optionsEditor(() => read());
  const named = { source: h('input', { type: 'text', maxlength: 200 }), parent: h('input', { type: 'text', maxlength: 200 }) };
  /** @type {File | undefined} */
  let file;
  /** @type {Preview | undefined} */
  let previewed;
  let reading = Promise.resolve();

  // The button stands apart from the preview, which may be replaced between a press and its release.
  const store = button('Store', async () => {
    await reading;
    await (previewed && confirm(previewed));
  }, 'primary');
  store.hidden = true;
  Object.values(named).forEach((one) => onTyping(one, () => read({ isQuiet: true })));

  /** @param {File} source @returns {[string, string][]} */
  const queryFor = (source) => [
    ['name', source.name],
    ...Object.entries(named).flatMap(([name, { value }]) => (value.trim() ? [pair(name, value)] : [])),
    ...optionsRead,
  ];
  /** @type {[string, string][]} The options of the preview. Any that are typed since count once it is read again. */
  let optionsRead = [];

  /** @param {{ isQuiet?: boolean }} how A quiet reading leaves the old preview on show meanwhile. */
  function read({ isQuiet = false } = {}) {
    const source = file;
    optionsRead = isQuiet ? optionsRead : options.query();
    store.hidden ||= !isQuiet;
    /** @type {Promise<void> | undefined} */
    const turn = source && result.load(async () => {
      try {
        const preview = await previewOf(source, queryFor(source));
        offer(turn, preview);
        return understood(preview, options.choose);
      } catch (error) {
        offer(turn, undefined);
        return refused(error, options.choose);
      }
    }, isQuiet ? undefined : 'Reading…');
    reading = turn ?? reading;
  }

  /** @param {Promise<void> | undefined} turn @param {Preview | undefined} preview */
  function offer(turn, preview) {
    if (turn === reading && file) {
      previewed = preview;
      store.hidden = !preview;
      store.textContent = preview?.summary.measurements ? `Store ${plural(preview.summary.measurements, 'count')}` : 'Store';
    }
  }

  /** @param {Preview} preview */
  async function confirm(preview) {
    const [source, parent] = [/** @type {File} */ (file), named.parent.value];
    const query = queryFor(source);
    [file, previewed] = [undefined, undefined];
    await result.load(async () => {
      const { receipts } = await post('v1/files', query, source).catch((error) => {
        [file, previewed] = [source, preview];
        throw error;
      });

      // What was typed is about this file, and must not pass to the next.
      [named.source.value, named.parent.value, chosen.textContent, store.hidden] = ['', '', PROMPT, true];
      options.clear();
      return stored(caller, preview, parent, receipts);
    }, 'Storing…');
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
    chosen.textContent = file?.name ?? PROMPT;
    input.value = '';
    read();
  });
  const formats = 'CSV, Excel, Parquet, SDMX, JSON-stat, PC-Axis or DHIS2, up to 1 GB. Nothing is stored until you confirm.';
  const drop = h('label', { class: 'drop' }, chosen, h('span', { class: 'muted small' }, formats), input);
  if (address.has('sample')) {
    file = new File([await (await fetch(`page/${SAMPLE.name}`)).blob()], SAMPLE.name);
    [chosen.textContent, named.source.value] = [SAMPLE.name, SAMPLE.source];
    read();
  }
  const about = h('div', { class: 'fields' }, field('Who published it', named.source),
    field('The area that its regions make up', named.parent), store);
  return stack(heading, card(drop, about, options.element), result.element);
}

/** @param {File} file @param {[string, string][]} query */
async function previewOf(file, query) {
  if (file.size > LARGEST_FILE) {
    throw new Error(`${file.name} is past the limit of 1 GB: split it.`);
  }
  return post('v1/files/preview', query, file);
}

/** @param {string} name @param {string} value @returns {[string, string]} */
const pair = (name, value) => [name, value.trim()];

/** @param {unknown} error @param {(options: ReadingOption[]) => unknown} choose */
function refused(error, choose) {
  if (!(error instanceof Refusal) || error.choices.length === 0) {
    return card('The file was not read', failure(error));
  }
  const choices = error.choices.map(({ text, options }) =>
    (options.length > 0 ? button(choiceText(text, options), () => choose(options)) : hint(text)));
  return card('How should it be read?', notice('warn', error.message),
    hint('Choose an option that settles it.'), h('div', { class: 'choices' }, ...choices));
}

/** @type {Record<string, ((value: string) => string) | undefined>} */
const CHOICES = {
  sheet: (value) => `read the sheet ${value}`,
  column: (value) => `read the column ${value}`,
  where: (value) => `keep the rows where ${value.replace('=', ' is ')}`,
  sum: (value) => `add up over ${value}`,
  indicator: (value) => (value === 'NAME' ? 'say what it counts' : `it counts ${value}`),
  region: () => 'name its region',
  year: () => 'give its year',
  decimal: (value) => `decimals follow a ${value}`,
  scale: (value) => `multiply by ${value}`,
  rows: (value) => `read only the rows ${value}`,
  encoding: (value) => `its text is in ${value}`,
  'region-column': (value) => `regions are in ${value}`,
  'year-column': (value) => `years are in ${value}`,
  'number-repeats': () => 'a name that comes again is another region',
};

/** In words, with the value that it gives. @param {string} text As the command line has it. @param {ReadingOption[]} options */
const choiceText = (text, options) =>
  capital(options.map(({ name, value }) => CHOICES[name]?.(value) ?? `${name} ${value}`).join(', and '))
  + (/ {2}(\(.*\))$/.exec(text)?.[0] ?? '');

/** @param {string | undefined} column That seems to have the parents. @param {(options: ReadingOption[]) => unknown} choose */
const parentAdvice = (column, choose) => row(
  hint('It gives its regions no parent. If they make up one area, name it above, and their forecasts will add up to it.'),
  column && button(`Take the parents from ${column}`, () => choose([{ name: 'parent-column', value: column }])));

/** @param {Preview} preview @param {(options: ReadingOption[]) => unknown} choose */
function understood(preview, choose) {
  const { summary, measurements, regions, receipts } = preview;
  const more = summary.regions > summary.firstRegions.length ? ', …' : '';
  return card('What was understood',
    tiles(
      ['Counts', whole(summary.measurements)],
      ['Regions', whole(summary.regions), summary.firstRegions.join(', ') + more],
      ['Indicators', whole(summary.indicators.length), summary.indicators.slice(0, 5).join(', ')],
      ['Years', [...new Set([summary.firstYear, summary.lastYear])].join(' – ') || '–']),
    hint(`It would add ${total(receipts, 'added')}, revise ${total(receipts, 'revised')} and hold ${total(receipts, 'held')}.`),
    ...findings(receipts, 'These would be left out of the forecasts', 'Far from the forecast'),
    ...summary.doubts.map((doubt) => notice('warn', sentence(doubt))),
    summary.regions > 1 && !summary.namesParents && !preview.hasStoredParents && parentAdvice(summary.parentColumn, choose),
    summary.skipped > 0 && notice('warn', `Unreadable rows and cells left out: ${whole(summary.skipped)}.`),
    facts([
      ['Format', summary.format],
      ['Layout', summary.layout],
      ['Multiplied by', summary.scales.some((scale) => scale !== 1) && summary.scales.map(exact).join(', ')],
      ['Numbers', summary.numberStyle],
      ['Empty cells', summary.missing > 0 && whole(summary.missing)],
      ['Passed over', summary.passedOver.join('\n')],
    ]),
    regions.length > 0 && h('details', {},
      h('summary', {}, regions.length < summary.regions ? `The first ${whole(regions.length)} regions` : 'The regions'),
      table('The regions', [['Region', (one) => one.region, 'text'], ['Name', (one) => one.name, 'text'],
        ['Parent', (one) => one.parent, 'text']], regions,
      { remarks: [`${whole(regions.length)} of the file’s ${plural(summary.regions, 'region')}.`] })),
    measurements.length > 0 && table('The first counts', [
      ['Region', (one) => one.region, 'text'],
      regions.some((one) => one.name) && ['Name', (one) => regions.find(({ region }) => region === one.region)?.name, 'text optional'],
      ['Indicator', (one) => one.indicator],
      measurements.some((one) => one.sex ?? one.age) && ['Group', group],
      measurements.some((one) => one.status !== 'final') && ['Status', (one) => one.status],
      ['Year', (one) => yearOf(one.year), 'number'],
      ['Value', (one) => num(one.value, exact), 'number'],
    ], measurements, { remarks: [`The first ${measurements.length} of the file’s ${plural(summary.measurements, 'count')}.`] }),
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
