import { hasKey, setKey } from './api.js';
import { fill, h, hint, notice, row, stack } from './dom.js';
import { refresh } from './links.js';

export function keyView() {
  const problem = stack(hasKey() && notice('bad', 'The service does not know that key.'));
  setKey(null);
  const input = h('input',
    { type: 'password', 'aria-label': 'API key', autocomplete: 'current-password', required: true, autofocus: true });
  const form = h('form', { class: 'card stack narrow' },
    h('h1', {}, 'Enter your API key'),
    hint('Whoever runs this service gives out the keys. Yours is kept until you close this tab.'),
    input,
    problem,
    row(h('button', { class: 'primary' }, 'Continue')));
  form.addEventListener('submit', (event) => {
    event.preventDefault();
    const key = input.value.trim();
    if (/^[ -~]+$/.test(key)) {
      setKey(key);
      refresh();
    } else {
      fill(problem, notice('bad', 'That has characters which a key cannot have.'));
    }
  });
  return form;
}
