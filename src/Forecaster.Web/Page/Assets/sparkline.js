/** @import { Point } from './types' */

const [WIDTH, HEIGHT, PAST_YEARS] = [120, 30, 20];

/** @param {string} tag @param {Record<string, string | number>} attributes */
function svg(tag, attributes) {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, `${value}`));
  return element;
}

/**
 * The last counts, and the forecast in its 80% interval. The row's numbers say the same, so a screen reader passes over it.
 * @param {{ year: number, value: number }[]} counts @param {Point[]} points
 */
export function sparkline(counts, points) {
  const past = counts.filter((count) => count.year > counts[counts.length - 1].year - PAST_YEARS);
  const start = past.slice(-1).filter((last) => last.year < points[0]?.year);
  const [low, high] = [points.map((p) => ({ ...p, value: p.lower80 })), points.map((p) => ({ ...p, value: p.upper80 }))];
  const all = [...past, ...low, ...high];
  /** @param {number[]} values @param {number} size */
  function scale(values, size) {
    const [least, most] = [Math.min(...values), Math.max(...values)];
    return (/** @type {number} */ value) => 2 + (size - 4) * (most > least ? (value - least) / (most - least) : 0.5);
  }
  const [x, y] = [scale(all.map((one) => one.year), WIDTH), scale(all.map((one) => one.value), HEIGHT)];
  /** @param {{ year: number, value: number }[]} values */
  const path = (values) => values.map(({ year, value }) => `${x(year).toFixed(1)},${(HEIGHT - y(value)).toFixed(1)}`).join(' ');
  const picture = svg('svg', { class: 'sparkline', width: WIDTH, height: HEIGHT, 'aria-hidden': 'true' });
  picture.append(
    svg('polygon', { points: path([...start, ...high, ...low.toReversed()]) }),
    svg('polyline', { points: path(past) }),
    svg('polyline', { class: 'ahead', points: path([...start, ...points]) }));
  return picture;
}
