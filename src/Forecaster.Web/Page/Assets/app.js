// Chooses the view from the address, which is after the # so that the service has one page to serve.
import { get, hasKey, Refusal, setKey } from './api.js';
import { button, card, failure, fill, h, row, stack } from './dom.js';
import { keyView } from './key.js';
import { overviewView } from './overview.js';
import { seriesView } from './series.js';
import { uploadView } from './upload.js';

/** @import { Caller } from './types' */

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
    caller = await get('v1/caller');
    content = pathname === '/series' ? await seriesView(caller, searchParams)
      : pathname === '/upload' ? await uploadView(caller)
      : await overviewView(caller, searchParams);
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

/** @param {Caller | undefined} caller @param {string} path */
function showMenu(caller, path) {
  /** @param {string} to @param {string} text */
  const link = (to, text) => h('a', { href: `#${to}`, 'aria-current': to === path && 'page' }, text);
  const forget = () => {
    setKey(null);
    return route();
  };
  fill(menu,
    caller && link('/', 'Overview'),
    caller && caller.role !== 'read' && link('/upload', 'Upload'),
    caller && hasKey() && button('Forget key', forget));
}

/** The keyboard stays on the tabs when it moves between them, and otherwise starts from the new heading. @param {Element} content */
function show(content) {
  const wasOnTabs = document.activeElement?.closest('.tabs');
  fill(view, content);
  view.removeAttribute('aria-busy');
  const heading = view.querySelector('h1');
  heading?.setAttribute('tabindex', '-1');
  document.title = `${heading?.textContent} · Forecaster`;
  const target = view.querySelector(wasOnTabs ? '.tabs [aria-current]' : '[autofocus]') ?? heading;
  if (target instanceof HTMLElement) {
    target.focus();
  }
}

addEventListener('hashchange', route);
addEventListener('refresh', route);

// A key that stops working while a view is open. One that is refused on the way to a view is handled there.
addEventListener('unauthorized', () => view.hasAttribute('aria-busy') || route());

// A canvas keeps the colours that it was drawn in.
matchMedia('(prefers-color-scheme: dark)').addEventListener('change', () => view.querySelector('canvas') && route());
route();
