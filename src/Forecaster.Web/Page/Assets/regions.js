// A table of regions' series, sorted, filtered and paged by the service. Its settings are part of the address.
import { get, post } from './api.js';
import { badge, button, card, empty, fill, h, hint, notice, onTyping, pager, picker, row, slot, stack } from './dom.js';
import { exact, plural, rate, whole } from './format.js';
import { compareAddress, MOST_COMPARED, refresh, remember, seriesLink } from './links.js';
import { runButton } from './runs.js';
import { sparkline } from './sparkline.js';
import { between, growth, num, share, table, yearOf } from './table.js';
import { targetFields } from './targets.js';
import { inRates } from './year-chart.js';

/** @import { Line, Series } from './types' */
/** @import { Column } from './table.js' */

const PAGE = 25;
const FILTERS = { '': 'All', growing: 'Growing', shrinking: 'Shrinking', warned: 'With warnings' };

/**
 * @typedef {{ parent?: string, indicator?: string, per100k?: boolean }} Scope Without a parent: the top of the tree, or a search of all.
 */

/** @param {string} label @param {Scope} scope @param {URLSearchParams} query @param {Series} [parent] */
export function regionTable(label, scope, query, parent) {
  const years = parent?.forecast?.points.map((point) => `${point.year}`) ?? [];
  const state = {
    search: query.get('search') ?? '',
    only: query.get('only') ?? '',
    // The top of the tree may have a million regions, which are read in full only if they are to be sorted.
    sort: query.get('sort') ?? (scope.parent ? 'name' : ''),
    descending: query.has('descending') ? 'true' : '',
    // Districts may have horizons of their own, so they are compared in one year that their parent has too.
    year: years.find((year) => year === query.get('year')) ?? years.at(-1) ?? '',
    offset: Math.max(Number(query.get('offset')) || 0, 0),
  };
  const [results, spoken, basket] = [slot(), h('span', { class: 'unseen', role: 'status' }), comparison(scope.per100k ? 'rates' : '')];

  /** @param {number} offset @param {number} limit */
  const read = (offset, limit) => get('v1/series', { ...scope, ...state, top: !scope.parent && !state.search.trim(), offset, limit });

  /** @param {Partial<typeof state>} changes */
  async function show(changes) {
    Object.assign(state, { offset: 0 }, changes);
    remember({ ...state, offset: state.offset || '', year: state.year === years.at(-1) ? '' : state.year });
    await results.load(page);
  }

  async function all() {
    const lines = [];
    for (let more = await read(0, 1000); ; more = await read(lines.length, 1000)) {
      lines.push(...more.items);
      if (!more.next) {
        await loadChances(lines);
        return lines;
      }
    }
  }

  /** Numbers start from the largest, and names from A. @param {string} sort */
  const change = (sort) => show({ sort, descending: (sort === state.sort ? !state.descending : sort !== 'name') ? 'true' : '' });

  async function page() {
    const { items, total, next } = await read(state.offset, PAGE);
    const place = `${whole(state.offset + 1)}–${whole(state.offset + items.length)}${total === undefined ? '' : ` of ${whole(total)}`}`;
    spoken.textContent = items.length > 0 ? `Rows ${place}` : 'No series matches.';
    const turn = pager(place, state.offset > 0 && (() => show({ offset: Math.max(state.offset - PAGE, 0) })),
      next !== undefined && (() => show({ offset: state.offset + PAGE })));
    const sorting = { by: state.sort, isDescending: state.descending !== '', change };
    const remarks = [state.search.trim() && `Only those that match “${state.search}”.`, state.only && `Only those ${state.only}.`];
    if (items.length === 0) {
      return empty('No series matches. ', state.offset > 0 && button('First page', () => show({})));
    }
    const own = await totalRow(state.year);
    await loadChances(own ? [...items, own] : items);
    /** @type {Column<Line> | false} */
    const chance = target.isSet() && [`Chance of ${target.words()}`, (line) => share(chances.get(line.region), 0), 'number wraps'];
    const columns = [...layout(items, scope, basket.box, target.isSet()), chance];
    const foot = own && columns.flatMap((column, i) => (column ? [i === 0 ? '' : i === 1 ? 'Total' : column[1](own)] : []));
    const progress = h('div', { role: 'status' });
    return stack(
      items.some((line) => line.series?.isRunDue) && h('div', { class: 'notice row spread' },
        'Some counts came after their forecasts, so a run is due. Until then those have no change.',
        parent?.caller.role === 'admin' && runButton(progress, refresh, 'Run them now')),
      progress,
      target.advice(),
      table(label, columns, items, { sorting, all, tools: [turn], remarks: remarks.filter(Boolean), foot }));
  }

  /** @type {Map<string, Line | undefined>} By year. A large family's is slow to read, and no sorting changes it. */
  const totals = new Map();

  /** @param {string} year */
  async function totalRow(year) {
    if (parent && !totals.has(year)) {
      totals.set(year, (await get('v1/series', { ...scope, parent: '', region: scope.parent, year })).items[0]);
    }
    return totals.get(year);
  }

  /** @type {Map<string, number | undefined>} In percent, for the target that is typed now. */
  let chances = new Map();

  /** A few at a time, since a workbook may want thousands. One whose forecast does not reach the year has none. @param {Line[]} lines */
  async function loadChances(lines) {
    const [known, wanted] = [chances, target.isSet() ? lines.filter(({ region }) => !chances.has(region)) : []];
    for (let i = 0; i < wanted.length; i += PAGE) {
      await Promise.all(wanted.slice(i, i + PAGE).map(async ({ region }) =>
        known.set(region, await target.chance(region, scope.indicator).catch(() => undefined))));
    }
  }

  const target = targetFields(parent, scope.per100k ?? false, () => {
    chances = new Map();
    return results.load(page);
  });
  const placeholder = scope.parent ? 'Name or code' : 'Name, code or indicator';
  const input = h('input',
    { type: 'search', class: 'grow', value: state.search, maxlength: 200, 'aria-label': 'Search series', placeholder });
  onTyping(input, () => show({ search: input.value }));
  results.load(page, 'Loading…');
  return stack(
    row(input, picker('Show', FILTERS, state.only, (only) => show({ only })), years.length > 1
      && picker('Year', Object.fromEntries(years.map((year) => [year, year])), state.year, (year) => show({ year }))),
    years.length > 0 && h('details', {}, h('summary', {}, 'Set a target for each of them'), target.element),
    results.element, basket.element, spoken);
}

/** The rows that are ticked, whatever page they are on. @param {string} as How they are first shown. */
function comparison(as) {
  /** @type {Map<string, { region: string, indicator: string }>} */
  const chosen = new Map();
  const [actions, sum] = [row(), slot()];
  const element = stack(actions, sum.element);
  function update() {
    const all = [...chosen.values()];
    sum.load(async () => false);
    fill(actions,
      all.length === 0 && hint(`Tick up to ${MOST_COMPARED} to compare them, or any number to add them up.`),
      all.length > 0 && all.length <= MOST_COMPARED
        && h('a', { class: 'button primary', href: compareAddress(all, { as }) }, `Compare ${all.length} series`),
      all.length > 1 && all.every((one) => one.indicator === all[0].indicator)
        && button(`Add up ${all.length} regions`, () => sum.load(() => totalOf(all))));
  }
  update();

  /** @param {Line} line */
  function box({ region, name, series }) {
    const key = `${series?.indicator}:${region}`;
    const input = h('input',
      { type: 'checkbox', checked: chosen.has(key), 'aria-label': `Compare ${series?.indicator} of ${name ?? region}` });
    input.addEventListener('change', () => {
      chosen.delete(key);
      if (input.checked && series) {
        chosen.set(key, { region, indicator: series.indicator });
      }
      update();
    });
    return series && input;
  }
  return { element, box };
}

/** @param {{ region: string, indicator: string }[]} series */
async function totalOf(series) {
  const regions = series.map((one) => one.region);
  const { points, warnings } = await post('v1/total', {}, JSON.stringify({ regions, indicator: series[0].indicator }));
  const remarks = [`The total of ${regions.join(', ')}.`, ...warnings.map(({ kind, message }) => `Warning, ${kind}: ${message}.`)];
  const notices = remarks.slice(1).map((text) => notice('warn', text));
  return card(`The total of ${plural(regions.length, 'region')}`, ...notices, table('Their total', [
    ['Year', (point) => yearOf(point.year)],
    ['Their total', (point) => num(point.value), 'number'],
    points.some((point) => point.per100k) && ['Per 100,000', (point) => num(point.per100k?.value, rate), 'number'],
    ['80% interval', (point) => between(point.lower80, point.upper80), 'number optional'],
    ['95% interval', (point) => between(point.lower95, point.upper95), 'number'],
  ], points, { remarks }));
}

/** @param {Line} line */
export const troubles = ({ series, endedIn }) =>
  [...(series?.failure ? ['fails'] : []), ...(series?.warnings ?? []), ...(endedIn ? [`ended ${endedIn}`] : [])];

/** @param {Line} line */
export const troubleBadges = (line) => h('span', { class: 'chips' },
  ...troubles(line).map((kind) => badge(kind, kind === 'fails' ? 'bad' : kind.startsWith('ended') ? '' : 'warn')));

/**
 * @param {Line[]} items @param {Scope} scope @param {(line: Line) => Node | undefined} box
 * @param {boolean} hasTarget On a phone its chance takes the room of the change.
 * @returns {(Column<Line> | false)[]}
 */
function layout(items, { indicator, per100k }, box, hasTarget) {
  const format = per100k ? rate : exact;
  /** @param {Line} line */
  const count = ({ series }) => (per100k ? series?.count?.per100k : series?.count?.value);
  /** @param {Line} line */
  const forecast = ({ series }) => (per100k ? series?.forecast?.per100k : series?.forecast);

  /**
   * The year that most rows have stands in the heading, and any other beside its number.
   * @param {string} heading @param {'count' | 'forecast'} sort @param {(line: Line) => number | undefined} value
   * @param {string} classes @param {[string, (line: Line) => number | undefined][]} more @returns {Column<Line>}
   */
  function figures(heading, sort, value, classes, more = []) {
    /** @param {Line} line */
    const year = (line) => line.series?.[sort]?.year;
    const years = items.flatMap((line) => year(line) ?? []);
    const usual = years.find((one) => 2 * years.filter((other) => other === one).length > years.length);
    /** @param {Line} line */
    const cell = (line) =>
      h('span', {}, year(line) !== usual && value(line) !== undefined && h('span', { class: 'muted small aside' }, `${year(line)} `),
      num(value(line), format));
    return [`${heading} ${usual ?? ''}`.trim(), cell, classes,
      { sort, saved: [[`${heading} year`, year], [heading + (per100k ? ' per 100,000' : ''), value], ...more] }];
  }

  /** Each text is isolated, so that a name written from right to left cannot reorder its neighbours. @param {Line} line */
  const name = (line) => h('span', {}, h('bdi', {}, seriesLink({ ...line, indicator: line.series?.indicator ?? indicator })), ' ',
    h('span', { class: 'muted small aside' }, h('bdi', {}, line.name && line.region), line.name && line.children > 0 && ' · ',
      line.children > 0 && plural(line.children, 'region')),
    !indicator && h('span', { class: 'muted small below' }, line.series?.indicator),
    troubles(line).length > 0 && h('span', { class: 'narrow-only' }, troubleBadges(line)));
  /** @param {Line} line */
  const trend = ({ counts, points }) => (per100k ? sparkline(...inRates(counts, points)) : sparkline(counts, points));
  return [
    ['Compare', box, 'unheaded tick', { saved: [] }],
    ['Region', name, 'text', { sort: 'name',
      saved: [['Region', (one) => one.region], ['Name', (one) => one.name], ['Indicator', (one) => one.series?.indicator]] }],
    ['Trend', trend, 'optional middle', { saved: [] }],
    figures('Count', 'count', count, 'number optional'),
    figures('Forecast', 'forecast', (line) => forecast(line)?.value, 'number',
      [['95% interval, from', (line) => forecast(line)?.lower95], ['95% interval, to', (line) => forecast(line)?.upper95]]),
    ['Change', (line) => growth(line.change), hasTarget ? 'number optional' : 'number', { sort: 'change' }],
    ['Warnings', troubleBadges, 'apart optional', { sort: 'warnings', saved: [['Warnings', (line) => troubles(line).join(';')]] }],
  ];
}
