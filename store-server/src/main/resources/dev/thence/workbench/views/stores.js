/** @fileoverview The stores of a server that has many: choosing, creating and deleting one. */

import {write} from '../changes.js';
import {confirmed, html, input, show} from '../dom.js';
import {stores} from '../server.js';

/**
 * @param {string} path
 * @return {string} The path from the server's root, which is one level above a store's page.
 */
function fromRoot(path) {
  return `${stores.current ? '..' : '.'}/${path}`;
}

/**
 * @param {string} name
 * @return {string}
 */
function pageOf(name) {
  return fromRoot(`${encodeURIComponent(name)}/`);
}

/** @param {!Element} main */
export function storesView(main) {
  const field = input({required: true, spellcheck: 'false', maxlength: 64});
  const submit = async (/** !Event */ event) => {
    event.preventDefault();
    const dbName = field.value.trim();
    const url = fromRoot(`$/datasets?${new URLSearchParams({dbName})}`);
    if ((await write({title: `Store ${dbName}`, method: 'POST', url, success: 'It is created.'}))?.state === 'done' && main.isConnected) {
      location.assign(pageOf(dbName));
    }
  };
  const remove = async (/** string */ name) => {
    const url = fromRoot(`$/datasets/${encodeURIComponent(name)}`);
    if (await confirmed(`Delete the store "${name}"?`, 'Its folder is removed from the disk. This cannot be undone.', 'Delete it') &&
        (await write({title: `Store ${name}`, method: 'DELETE', url, success: 'It is deleted.'}))?.state === 'done') {
      if (name === stores.current) {
        location.assign(fromRoot(''));
      } else {
        storesView(main);
      }
    }
  };
  show(main, html('h1', {}, 'Stores'),
      html('p.muted', {}, stores.names.length ? 'Each has its own data, rules and address.' : 'There is none yet.'),
      stores.many ? html('form.bar.entry', {submit}, html('label.field', {}, 'Name', field), html('button.primary', {}, 'Create')) : null,
      html('div.listing', {}, stores.names.map((name) => html('div.member', {},
          html('span.grow', {}, stores.many ? html('a', {href: pageOf(name)}, name) : name),
          stores.many ? html('button', {'type': 'button', 'aria-label': `Delete ${name}`, 'click': () => remove(name)}, 'Delete') : null))));
}
