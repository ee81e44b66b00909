// Numbers and times follow the browser's locale. The words are English.

const wholes = new Intl.NumberFormat(undefined, { maximumFractionDigits: 0 });
const figures = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 4 });
const powers = new Intl.NumberFormat(undefined, { maximumSignificantDigits: 3, notation: 'scientific' });
const times = new Intl.DateTimeFormat(undefined, { dateStyle: 'medium', timeStyle: 'short' });
const relative = new Intl.RelativeTimeFormat('en');

/** @param {number | undefined} value */
export const whole = (value) => (value === undefined ? '–' : wholes.format(value));

/** A count as it was given, which may be a rate or have decimals. @param {number} value */
export const exact = (value) => value.toLocaleString(undefined, { maximumFractionDigits: 9 });

/** For a quantity of any size. @param {number | undefined} value */
export const figure = (value) => (value === undefined ? '–'
  : value !== 0 && (Math.abs(value) < 1e-3 || Math.abs(value) >= 1e13) ? powers.format(value)
  : Math.abs(value) < 1000 ? figures.format(value) : wholes.format(value));

/** @param {number} value */
export const signed = (value) => `${value > 0 ? '+' : value < 0 ? '−' : ''}${wholes.format(Math.abs(value))}`;

/** @param {number | undefined} value @param {number} digits */
export const decimal = (value, digits = 2) =>
  value?.toLocaleString(undefined, { minimumFractionDigits: digits, maximumFractionDigits: digits }).replace('-', '−') ?? '–';

/** @param {number | undefined} value In percent. @param {number} digits */
export const percent = (value, digits = 1) => (value === undefined ? '–' : `${decimal(value, digits)}%`);

/** @param {number} value In percent. */
export const signedPercent = (value) => `${value > 0 ? '+' : ''}${percent(value)}`;

/** For each 100,000. @param {number} value */
export const rate = (value) => decimal(value, value < 1 ? 2 : 1);

/** @param {number} lower @param {number} upper */
export const range = (lower, upper) => `${whole(lower)} – ${whole(upper)}`;

/** @param {number} count @param {string} noun */
export const plural = (count, noun) => `${whole(count)} ${noun}${count === 1 ? '' : 's'}`;

/** @param {string} instant */
export const time = (instant) => times.format(new Date(instant));

/** @param {string} instant */
export function ago(instant) {
  const minutes = (Date.parse(instant) - Date.now()) / 60_000;
  /** @type {[Intl.RelativeTimeFormatUnit, number][]} */
  const units = [['year', 525_960], ['day', 1440], ['hour', 60], ['minute', 1]];
  const unit = units.find(([, length]) => Math.abs(minutes) >= length);
  return unit ? relative.format(Math.round(minutes / unit[1]), unit[0]) : minutes > 0.1 ? 'in a moment' : 'just now';
}

/** @param {string} text */
export const capital = (text) => text.replace(/^[a-z]/, (letter) => letter.toUpperCase());

/** The service words its reasons as clauses. @param {string} text */
export const sentence = (text) => capital(text) + (/[.?!]$/.test(text) ? '' : '.');

/** @param {string} name In camelCase. */
export const words = (name) => capital(name.replace(/[A-Z]|\d+/g, (part) => ` ${part.toLowerCase()}`));

/** @param {import('./types').Group} one */
export const group = ({ sex, age }) => [sex, age].filter(Boolean).join(' ');
