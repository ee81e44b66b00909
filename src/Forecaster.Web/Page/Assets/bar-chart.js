import { colour, prepareCharts } from './charts.js';
import { h } from './dom.js';
import { signed } from './format.js';
import { pictureButton } from './picture.js';

/**
 * Bars to either side of zero. They are elements and not a canvas, so that long labels wrap on a phone.
 * @param {string} title @param {{ label: string, value: number }[]} bars
 */
export function barChart(title, bars) {
  const values = bars.map((bar) => bar.value);
  const least = Math.min(0, ...values);
  const span = Math.max(0, ...values) - least || 1;
  const list = h('dl', { class: 'bars' }, ...bars.map(({ label, value }) => {
    const bar = h('span', { class: value < 0 ? 'down' : 'up' });
    bar.style.marginLeft = `${(100 * (Math.min(value, 0) - least)) / span}%`;
    bar.style.width = `${(100 * Math.abs(value)) / span}%`;
    return h('div', {}, h('dt', {}, label), h('dd', { 'aria-hidden': 'true' }, bar), h('dd', {}, signed(value)));
  }));
  return h('div', {}, list, h('div', { class: 'row tools' }, pictureButton(title, list, () => {
    prepareCharts();
    const labels = bars.map(({ label, value }) => [...label.match(/\S.{0,50}(?=\s|$)|\S{51}/gu) ?? [], signed(value)]);
    const datasets = [{ data: values, backgroundColor: values.map((value) => colour(value < 0 ? 'series-1' : 'accent')) }];
    return { configuration: { type: 'bar', data: { labels, datasets }, options: { indexAxis: 'y' } }, legend: [] };
  })));
}
