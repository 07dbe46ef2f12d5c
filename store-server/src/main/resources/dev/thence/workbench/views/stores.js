/** @fileoverview The stores of a server that has many: choosing, creating and deleting one. */

import {address, button, confirmed, fetchInto, html, input, show} from '../dom.js';
import {getJson, send} from '../server.js';

/**
 * The current store is '' on the server's own page.
 * @type {{many: boolean, current: string, names: !Array<string>}}
 */
export const stores = {many: false, current: '', names: []};

/**
 * @param {string} path
 * @return {string} The path from the server's root, which is one level above a store's page.
 */
function fromRoot(path) {
  return `${stores.current ? '..' : '.'}/${path}`;
}

/** @param {string} name */
function open(name) {
  location.assign(fromRoot(`${encodeURIComponent(name)}/`));
}

/** Reads the list again, and shows it in the header. */
export async function refreshStores() {
  Object.assign(stores, await getJson('workbench/stores'));
  const choose = () => {
    if (menu.value) {
      open(menu.value);
    } else {
      menu.value = stores.current;
      location.hash = address('stores');
    }
  };
  const menu = /** @type {!HTMLSelectElement} */ (html('select', {'aria-label': 'Store', 'change': choose},
      html('option', {value: ''}, 'All stores…'),
      stores.names.map((name) => html('option', {value: name, selected: name === stores.current}, name))));
  show(/** @type {!Element} */ (document.getElementById('stores')), stores.many ? menu : null);
  document.body.classList.toggle('storeless', stores.many && !stores.current);
}

/** @param {!Element} main */
export function storesView(main) {
  const outcome = html('div');
  const field = input({required: true, spellcheck: 'false', maxlength: 64});
  const submit = (/** !Event */ event) => {
    event.preventDefault();
    fetchInto(outcome, 'Creating…', async () => {
      await send('POST', fromRoot(`$/datasets?${new URLSearchParams({dbName: field.value.trim()})}`));
      open(field.value.trim());
      return null;
    });
  };
  const remove = async (/** string */ name) => {
    if (await confirmed(`Delete the store "${name}"?`, 'Its folder is removed from the disk. This cannot be undone.', 'Delete it')) {
      fetchInto(outcome, 'Deleting…', async () => {
        await send('DELETE', fromRoot(`$/datasets/${encodeURIComponent(name)}`));
        if (name === stores.current) {
          location.assign(fromRoot(''));
        } else {
          await refreshStores();
          storesView(main);
        }
        return null;
      });
    }
  };
  show(main, html('h1', {}, 'Stores'),
      html('p.muted', {}, stores.names.length ? 'Each has its own data, rules and address.' : 'There is none yet.'),
      stores.many ? html('form.bar.entry', {submit}, html('label.field', {}, 'Name', field), html('button.primary', {}, 'Create')) : null,
      outcome,
      html('div.listing', {}, stores.names.map((name) => html('div.member', {},
          html('span.grow', {}, stores.many ? html('a', {href: fromRoot(`${encodeURIComponent(name)}/`)}, name) : name),
          stores.many ? button('Delete', () => void remove(name)) : null))));
}
