import { h } from './dom.js';
import { signed } from './format.js';

/**
 * Bars to either side of zero. They are elements and not a canvas, so that long labels wrap on a phone.
 * @param {{ label: string, value: number }[]} bars
 */
export function barChart(bars) {
  const values = bars.map((bar) => bar.value);
  const least = Math.min(0, ...values);
  const span = Math.max(0, ...values) - least || 1;
  return h('dl', { class: 'bars' }, ...bars.map(({ label, value }) => {
    const bar = h('span', { class: value < 0 ? 'down' : 'up' });
    bar.style.marginLeft = `${(100 * (Math.min(value, 0) - least)) / span}%`;
    bar.style.width = `${(100 * Math.abs(value)) / span}%`;
    return h('div', {}, h('dt', {}, label), h('dd', { 'aria-hidden': 'true' }, bar), h('dd', {}, signed(value)));
  }));
}
