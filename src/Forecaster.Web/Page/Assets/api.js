/** @import { History, Problem, Reads, Writes } from './types' */

/** @typedef {Record<string, string | number | boolean | undefined> | [string, string][]} Query */

// Kept for this tab only, and sent only as a header: never in an address, and never in a cookie that another site could borrow.
const KEY = 'forecaster.key';

export const hasKey = () => sessionStorage.getItem(KEY) !== null;

/** @param {string | null} key */
export const setKey = (key) => (key === null ? sessionStorage.removeItem(KEY) : sessionStorage.setItem(KEY, key));

/** The service's refusal. */
export class Refusal extends Error {
  /** @param {number} status @param {Problem} problem */
  constructor(status, problem) {
    super(problem.detail ?? problem.title ?? `The service answered ${status}.`);
    this.status = status;
    this.choices = problem.choices ?? [];
  }
}

/** @param {Query} query */
export function queryText(query) {
  const pairs = Array.isArray(query) ? query : Object.entries(query).filter(([, value]) => value || value === 0);
  return pairs.length === 0 ? '' : `?${new URLSearchParams(pairs.map(([name, value]) => [name, String(value)]))}`;
}

/**
 * Paths are relative, so that the page also works under a proxy's prefix.
 * @param {string} path @param {Query} query @param {RequestInit} init
 */
async function send(path, query, init = {}) {
  const headers = new Headers(hasKey() ? { Authorization: `Bearer ${sessionStorage.getItem(KEY)}` } : {});
  const response = await fetch(path + queryText(query), { ...init, headers }).catch(() => {
    throw new Error(`The service cannot be reached${init.body instanceof Blob ? ', or the file has changed since it was chosen' : ''}.`);
  });
  if (response.status === 401) {
    dispatchEvent(new Event('unauthorized'));
  }
  if (!response.ok) {
    throw new Refusal(response.status, await response.json().catch(() => ({})));
  }
  return response;
}

/** @template {keyof Reads} P @param {P} path @param {Query} query @returns {Promise<Reads[P]>} */
export const get = async (path, query = {}) => (await send(path, query)).json();

/** @template {keyof Writes} P @param {P} path @param {Query} query @param {Blob | string} [body] @returns {Promise<Writes[P]>} */
export const post = async (path, query = {}, body) => (await send(path, query, { method: 'POST', body })).json();

/**
 * Stores a change of a series, and fails if any of it is rejected. The service refuses it if the region changes after the reading.
 * @param {{ region: string, indicator: string }} series
 * @param {(stored: History) => object} make Makes the submission from what is stored now, or fails if that is not what the person saw.
 */
export async function submit({ region, indicator }, make) {
  const stored = await get('v1/series/history', { region, indicator });
  const receipt = await post('v1/submissions', { region, regionVersion: stored.regionVersion }, JSON.stringify(make(stored)));
  if (receipt.rejected.length > 0) {
    throw new Error(`It was rejected: ${receipt.rejected[0].reason}.`);
  }
  return receipt;
}

/** @param {string} what */
export const changedMeanwhile = (what) => new Error(`Somebody has changed ${what} since this was opened. Reload to see it.`);

/** A plain link could not carry the key. @param {string} path @param {Query} query @param {string} [body] */
export async function download(path, query, body) {
  const response = await send(path, query, { method: body ? 'POST' : 'GET', body });
  const name = /filename\*=UTF-8''([^;]+)/.exec(response.headers.get('Content-Disposition') ?? '')?.[1] ?? '';
  saveFile(await response.blob(), decodeURIComponent(name));
}

/** @param {Blob} content @param {string} name */
export function saveFile(content, name) {
  const link = Object.assign(document.createElement('a'), { download: name, href: URL.createObjectURL(content) });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
