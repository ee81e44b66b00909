// A chart as a PNG to hand on: the same size from any screen, with its title, legend and source.
import { saveFile } from './api.js';
import { captionOf, saveButton } from './dom.js';

/** @import { ChartConfiguration } from 'chart.js' */

const [WIDTH, HEIGHT, MARGIN, LINE, SCALE] = [1040, 500, 32, 22, 2];

/** @typedef {{ configuration: ChartConfiguration, legend: { label: string, colour: string }[], remarks?: string[] }} Picture */

/** @param {string} label @param {Element} figure @param {() => Picture} describe Called when it is asked for. */
export const pictureButton = (label, figure, describe) => saveButton('Picture', `Download ${label} as a picture`, async () => {
  const { title, notes } = captionOf(figure, label);
  const canvas = draw(title, notes, describe());
  const blob = await new Promise((resolve) => canvas.toBlob(resolve));
  saveFile(blob, `${title.replace(/[^\p{L}\p{N}]+/gu, '-').slice(0, 80).replace(/^-|-$/g, '') || 'chart'}.png`);
});

/** @param {string} title @param {string[]} notes @param {Picture} picture */
function draw(title, notes, { configuration, legend, remarks = [] }) {
  const style = getComputedStyle(document.body);
  const plot = Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT });
  const options = { ...configuration.options, responsive: false, devicePixelRatio: SCALE, onResize: undefined };
  const { light, lightened } = lightTheme(style);
  const datasets = configuration.data.datasets.map((one) =>
    ({ ...one, borderColor: lightened(one.borderColor), backgroundColor: lightened(one.backgroundColor) }));
  const onScreen = { color: Chart.defaults.color, borderColor: Chart.defaults.borderColor };
  Object.assign(Chart.defaults, { color: light('--muted'), borderColor: light('--line') });
  const drawn = new Chart(plot,
    /** @type {ChartConfiguration} */ ({ ...configuration, data: { ...configuration.data, datasets }, options }));
  Object.assign(Chart.defaults, onScreen);
  const canvas = document.createElement('canvas');
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext('2d'));
  const [large, small] = [`600 21px ${style.fontFamily}`, `13px ${style.fontFamily}`];

  /** Words, or entries of the legend, in as many lines as they need. @param {string[]} parts @param {string} font @param {number} gap */
  function flow(parts, font, gap) {
    pen.font = font;
    let [x, line] = [0, 0];
    return parts.map((text) => {
      const width = pen.measureText(text).width + gap;
      [x, line] = x > 0 && x + width > WIDTH ? [width, line + 1] : [x + width, line];
      return { text, x: MARGIN + x - width, line };
    });
  }

  // A line is drawn whole, so that text from right to left keeps its order.
  /** @param {string} text @param {string} font */
  const wrap = (text, font) => flow(text.split(' '), font, font === large ? 7 : 4.5)
    .reduce((lines, word) => Object.assign(lines, { [word.line]: `${lines[word.line] ?? ''}${word.text} ` }), /** @type {string[]} */ ([]));
  const [head, foot] = [wrap(title, large), [...remarks, ...notes].flatMap((note) => wrap(note, small))];
  const keys = flow(legend.map((entry) => entry.label), small, 40);
  const top = MARGIN + head.length * 28 + 8;
  const below = top + HEIGHT + LINE * ((keys.at(-1)?.line ?? -1) + 1) + 8;
  Object.assign(canvas, { width: SCALE * (WIDTH + 2 * MARGIN), height: SCALE * (below + foot.length * LINE + MARGIN) });
  pen.scale(SCALE, SCALE);
  pen.fillStyle = light('--card');
  pen.fillRect(0, 0, canvas.width, canvas.height);
  pen.drawImage(plot, MARGIN, top, WIDTH, HEIGHT);
  drawn.destroy();

  Object.assign(pen, { font: large, fillStyle: light('--ink') });
  head.forEach((text, i) => pen.fillText(text, MARGIN, MARGIN + 18 + 28 * i, WIDTH));
  keys.forEach(({ text, x, line }, i) => {
    const y = top + HEIGHT + LINE * (line + 1);
    Object.assign(pen, { font: small, fillStyle: lightened(legend[i].colour) }).fillRect(x, y - 10, 16, 10);
    Object.assign(pen, { fillStyle: light('--ink') }).fillText(text, x + 22, y, WIDTH - 22);
  });
  Object.assign(pen, { font: small, fillStyle: light('--muted') });
  foot.forEach((text, i) => pen.fillText(text, MARGIN, below + LINE * (i + 1), WIDTH));
  return canvas;
}

/** A picture goes into a paper or a slide, so it has the light colours whatever the screen has. @param {CSSStyleDeclaration} shown */
function lightTheme(shown) {
  const rules = [...document.styleSheets].flatMap((sheet) => [...sheet.cssRules]);
  const { style } = /** @type {CSSStyleRule} */ (rules.find((rule) => rule instanceof CSSStyleRule && rule.selectorText === ':root'));
  /** @param {string} name */
  const light = (name) => style.getPropertyValue(name).trim();
  const byShown = new Map([...style].map((name) => [shown.getPropertyValue(name).trim(), light(name)]));
  /** A colour is seven characters, and then its opacity. @template T @param {T} colour */
  const lightened = (colour) =>
    (typeof colour === 'string' ? (byShown.get(colour.slice(0, 7)) ?? colour.slice(0, 7)) + colour.slice(7) : colour);
  return { light, lightened };
}
