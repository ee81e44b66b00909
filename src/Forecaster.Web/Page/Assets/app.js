// Chooses the view from the address, which is after the # so that the service has one page to serve.
import { get, hasKey, Refusal, setKey } from './api.js';
import { compareView } from './compare.js';
import { concernsView } from './concerns.js';
import { button, card, failure, fill, h, row, stack } from './dom.js';
import { editionsView } from './editions.js';
import { keyView } from './key.js';
import { overviewView } from './overview.js';
import { runsView } from './run-changes.js';
import { seriesView } from './series.js';
import { submissionsView } from './submissions.js';
import { uploadView } from './upload.js';

/** @import { Caller } from './types' */

/** @type {Record<string, ((caller: Caller, query: URLSearchParams) => Promise<Element>) | undefined>} */
const VIEWS = {
  '/series': seriesView,
  '/compare': (_, query) => compareView(query),
  '/attention': concernsView,
  '/upload': uploadView,
  '/submissions': submissionsView,
  '/runs': runsView,
  '/editions': editionsView,
};

const view = /** @type {HTMLElement} */ (document.getElementById('view'));
const menu = /** @type {HTMLElement} */ (document.getElementById('menu'));
let latest = 0;

async function route() {
  const turn = ++latest;
  const { pathname, searchParams } = new URL(location.hash.slice(1).replace(/^[/\\]*/, '/'), location.origin);
  view.setAttribute('aria-busy', 'true');
  /** @type {Caller | undefined} */
  let caller;
  let content;
  try {
    caller = await get('v1/caller').catch(asPublic);
    content = await (caller.role === 'public' ? editionsView : VIEWS[pathname] ?? overviewView)(caller, searchParams);
  } catch (error) {
    content = error instanceof Refusal && error.status === 401
      ? keyView()
      : stack(card(h('h1', {}, 'This cannot be shown'), failure(error), row(button('Try again', route))));
  }
  if (turn === latest) {
    showMenu(caller, pathname);
    show(content);
  }
}

/** A public key is refused everything but editions, even what it is. @param {unknown} error @returns {Caller} */
function asPublic(error) {
  if (error instanceof Refusal && error.status === 403 && hasKey()) {
    return { role: 'public' };
  }
  throw error;
}

/** @param {Caller | undefined} caller @param {string} path */
function showMenu(caller, path) {
  /** @param {string} to @param {string} text */
  const link = (to, text) => h('a', { href: `#${to}`, 'aria-current': to === path && 'page' }, text);
  const forget = () => {
    setKey(null);
    return route();
  };
  const isStaff = caller && caller.role !== 'public';
  fill(menu,
    isStaff && link('/', 'Overview'),
    isStaff && link('/attention', 'Attention'),
    isStaff && link('/compare', 'Compare'),
    isStaff && caller.role !== 'read' && link('/upload', 'Upload'),
    isStaff && link('/submissions', 'Submissions'),
    isStaff && link('/runs', 'Runs'),
    caller && link('/editions', 'Editions'),
    caller && hasKey() && button('Forget key', forget));
}

/** The keyboard stays on the tabs or the list that led here, and otherwise starts from the new heading. @param {Element} content */
function show(content) {
  const [wasOnTabs, kept] = [document.activeElement?.closest('.tabs'), document.activeElement?.getAttribute('data-keep')];
  fill(view, content);
  view.removeAttribute('aria-busy');
  const heading = view.querySelector('h1');
  heading?.setAttribute('tabindex', '-1');
  document.title = `${heading?.textContent} · Forecaster`;
  const target = view.querySelector(wasOnTabs ? '.tabs [aria-current]' : kept ? `[data-keep="${kept}"]` : '[autofocus]') ?? heading;
  if (target instanceof HTMLElement) {
    target.focus();
  }
}

addEventListener('hashchange', route);
addEventListener('refresh', route);

// A key that stops working while a view is open. One that is refused on the way to a view is handled there.
addEventListener('unauthorized', () => view.hasAttribute('aria-busy') || route());

// A canvas keeps the colours that it was drawn in. That is the lesser harm where drawing the view again would lose what was typed.
view.addEventListener('input', () => view.firstElementChild?.setAttribute('data-typed', ''));
matchMedia('(prefers-color-scheme: dark)')
  .addEventListener('change', () => view.querySelector('canvas') && !view.querySelector('[data-typed]') && route());
route();
