// The choices for a series, and the models that suit it side by side.
import { get } from './api.js';
import { colour, seriesColour } from './charts.js';
import { choicesCard } from './choices.js';
import { badge, card, h, hint, stack } from './dom.js';
import { plural } from './format.js';
import { num, share, table } from './table.js';
import { layer, yearChart } from './year-chart.js';

/** @import { ComparedModel, Series } from './types' */

/** @param {Series} series */
export async function modelsTab(series) {
  const { region, indicator, counts, model } = series.history;
  if (model === 'sum') {
    const [child] = (await get('v1/series', { parent: region, indicator, limit: 1 })).items;
    const suited = child?.series && !child.series.inferred
      ? (await get('v1/series/models', { region: child.region, indicator })).models.filter((one) => !one.baseline)
      : [];
    return choicesCard(series, [...new Set(suited.map((one) => one.model))]);
  }

  const { models, horizon } = await get('v1/series/models', { region, indicator });
  const working = models.filter((one) => !one.failure);

  // Models often agree. Every other line is dashed, so that the one beneath it still shows.
  const lines = working.map((one, i) =>
    layer(one.model, i % 2 === 1 ? 'dashes' : 'line', seriesColour(i), [...one.predictions, ...one.points], { hidden: one.baseline }));
  const norms = working.flatMap((one, i) => {
    const values = one.covarianceNorms.filter(({ norm }) => norm > 0).map(({ year, norm }) => ({ year, value: norm }));
    const line = layer(one.model, 'line', seriesColour(i), values);
    return values.length === 0 ? [] : [stack(
      h('h3', {}, one.model), yearChart(`Covariance norm of ${one.model}`, [line], { size: 'short', isNorm: true }))];
  });
  return stack(
    choicesCard(series, [...new Set(models.filter((one) => !one.baseline).map((one) => one.model))]),
    counts.length > 0 && card('Models side by side',
      hint('Up to the last count, each line is what the model expected a year ahead. After it, the line is its forecast.'),
      yearChart(`Models of ${indicator}`, [layer('Count', 'dots', colour('ink'), series.line.counts), ...lines])),
    errors(models, horizon),
    norms.length > 0 && card('Covariance norm',
      hint('The spectral norm of P after each count. Each model has its own state and units, so compare the shapes and not the sizes.'),
      h('div', { class: 'multiples' }, ...norms)));
}

/** @param {ComparedModel[]} models The series' own first. @param {number} horizon */
function errors(models, horizon) {
  const least = Math.min(...models.map((one) => (one.errors?.failed === 0 ? one.errors.mae ?? Infinity : Infinity)));
  /** @param {ComparedModel} one */
  const name = (one) => h('span', { class: 'chips', title: one.summary }, one.model,
    one === models[0] && badge('in use'), one.errors?.failed === 0 && one.errors.mae === least && badge('least error', 'good'));
  const isScored = models.some((one) => one.errors);
  return card('Backtest errors',
    hint(isScored
      ? `Each model forecast up to ${plural(horizon, 'year')} ahead from past years, having seen only the counts up to then.`
      : 'There are too few counts to test the models on.'),
    isScored && table('Backtest errors', [
      ['Model', name, 'text', { saved: [['Model', (one) => one.model]] }],
      ['Forecasts', (one) => num(one.errors?.forecasts), 'number optional'],
      ['MAE', (one) => num(one.errors?.mae), 'number'],
      ['MAPE', (one) => share(one.errors?.mape, 2), 'number'],
      ['RMSE', (one) => num(one.errors?.rmse), 'number optional'],
      ['In 80%', (one) => share(one.errors?.cover80, 0), 'number optional'],
      ['In 95%', (one) => share(one.errors?.cover95, 0), 'number'],
    ], models.filter((one) => !one.failure)),
    ...models.map((one) => one.failure && hint(`Not shown: ${one.model}, because ${one.failure}.`)));
}
