import { get, post, queryText } from './api.js';
import { button, failure, fill, h, notice } from './dom.js';
import { whole } from './format.js';

/** @import { Run } from './types' */

/** @param {Run} run */
const runOutcome = (run) => `${whole(run.published)} published, ${whole(run.changed)} changed, ${whole(run.failed)} failed`;

/** @param {Run} run */
export const runNotice = (run) => notice(run.failed > 0 ? 'warn' : 'good', `The run is complete: ${runOutcome(run)}. `,
  h('a', { href: `#/runs${queryText({ id: run.runId })}` }, 'See what changed'));

/** @param {Element} status Where progress and failure are told. @param {(run: Run) => unknown} done */
export const runButton = (status, done, label = 'Run forecasts now') => button(label, async () => {
  try {
    fill(status, notice('', 'Running…'));
    let run = await post('v1/runs');
    while (!run.completedAt) {
      fill(status, notice('', `Running: ${runOutcome(run)} so far.`));
      await new Promise((resolve) => setTimeout(resolve, 1000));
      run = await get(`v1/runs/${run.runId}`);
    }
    // The user may have gone on to another view.
    if (status.isConnected) {
      await done(run);
    }
  } catch (error) {
    fill(status, failure(error));
  }
}, 'primary');
