/** @fileoverview Requests to the server, and the token that they may need. */

import {dialog, html, input} from './dom.js';
import {keepFor} from './keeper.js';

const TOKEN = 'thence-token';

/** @const {string} */
export const UNREACHABLE = 'The server cannot be reached.';

/** @const {string} */
export const RECEIPT = 'Thence-Receipt';

/**
 * @typedef {{identity: string, commit: number, asserted: number, regime: string, maintained: string, hasRules: boolean,
 *     hasShapes: boolean, readOnly: boolean, prefixes: !Object<string>, tiles: string, tilesCredit: string}}
 */
let Overview;

/**
 * The server's account of one request. The counts are there if it made a commit.
 * @typedef {{run: string, state: string, status: number, message: string, warnings: !Array<string>,
 *     commit: (number|undefined), changed: (boolean|undefined), added: (number|undefined), removed: (number|undefined)}}
 */
export let Receipt;

/**
 * The store, as of the last change of view or of data.
 * @type {!Overview}
 */
export const store = {
  identity: '', commit: 0, asserted: 0, regime: 'rdfs', maintained: 'rdfs', hasRules: false, hasShapes: false, readOnly: false, prefixes: {},
  tiles: '', tilesCredit: '',
};

/**
 * The server. The current store is '' on the page of a server of many, and the run differs each time that it starts.
 * @type {{many: boolean, current: string, names: !Array<string>, run: string}}
 */
export const stores = {many: false, current: '', names: [], run: ''};

/** @const {!Array<function()>} Each is called when those two have been read again. */
export const onRefresh = [];

/** Stops the reading that a view has started, once the user has left it. */
let visit = new AbortController();

/** @type {?Promise<?string>} */
let asking = null;

/** @return {boolean} */
export function hasToken() {
  return window.sessionStorage.getItem(TOKEN) !== null;
}

/** The next request goes without one. */
export function forgetToken() {
  window.sessionStorage.removeItem(TOKEN);
}

/**
 * @param {string} explanation
 * @return {!Promise<?string>} Null if the user gives none.
 */
function askForToken(explanation) {
  asking = asking || new Promise((resolve) => {
    const field = input({type: 'password', required: true, autofocus: true, pattern: '[ -~]+', autocomplete: 'off'});
    const form = html('form.bar', {method: 'dialog', submit: () => resolve(field.value)},
        html('label.field.grow', {}, 'Token', field), html('button.primary', {}, 'Use token'));
    dialog('This needs a token', html('p', {}, explanation), form).addEventListener('close', () => resolve(null));
  }).finally(() => {
    asking = null;
  });
  return asking;
}

/** @return {!Promise<undefined>} Asks for a token to use from now on. */
export async function changeToken() {
  const token = await askForToken('It is kept for this tab only.');
  if (token !== null) {
    await authorised((headers) => fetch('workbench/stores', {headers}), token);
  }
}

/**
 * Sends a request, and again for as long as the server asks for a token and the user gives one. A token takes the place of
 * the one that is kept only once the server has accepted it.
 * @param {function(!Object<string>): !Promise<!Response>} attempt Sends it with some headers.
 * @param {?string=} typed A token to try first.
 * @return {!Promise<!Response>} A response that is a success.
 */
export async function authorised(attempt, typed = null) {
  for (;;) {
    const token = typed ?? window.sessionStorage.getItem(TOKEN);
    const headers = {'X-Requested-With': 'workbench', ...(token ? {'Authorization': `Bearer ${token}`} : {})};
    const response = await attempt(headers).catch((/** ? */ failure) => {
      throw failure instanceof TypeError ? new Error(UNREACHABLE) : failure;
    });
    const reason = response.ok ? '' : await response.text();
    const refused = response.status === 401 || reason.includes('token may only read');
    if (!refused && typed !== null) {
      window.sessionStorage.setItem(TOKEN, typed);
    }
    if (response.ok) {
      return response;
    }
    const lead = typed === null ? 'The server says' : 'That token was not accepted';
    typed = refused ? await askForToken(`${lead}: ${reason.split('. ')[0].trim()}.`) : null;
    if (typed === null) {
      throw new Error(reason.trim() || `The server answered with status ${response.status}.`);
    }
  }
}

/** @return {!AbortSignal} It is aborted when the user leaves the view. */
export function leaving() {
  return visit.signal;
}

/** Stops what the current view is reading. */
export function leaveView() {
  visit.abort();
  visit = new AbortController();
}

/**
 * Reads something for the current view.
 * @param {string} path
 * @param {!Object<string>=} parameters
 * @return {!Promise<?>}
 */
export async function getJson(path, parameters = {}) {
  const signal = leaving();
  return (await authorised((headers) => fetch(`${path}?${new URLSearchParams(parameters)}`, {headers, signal}))).json();
}

/**
 * A request that changes no data. Those that do go through changes.js.
 * @param {string} method
 * @param {string} url
 * @param {string=} body
 * @return {!Promise<!Response>}
 */
export function send(method, url, body = undefined) {
  return authorised((headers) => fetch(url, {method, headers, body, cache: 'no-store'}));
}

/**
 * @param {string} method GET, or DELETE to cancel the request as well.
 * @param {string} key
 * @return {!Promise<!Receipt>}
 */
export async function receiptOf(method, key) {
  return /** @type {!Receipt} */ (await (await send(method, `workbench/receipt?key=${key}`)).json());
}

/** Reads again which stores there are, and this one's size and prefixes. */
export async function refresh() {
  Object.assign(stores, /** @type {!Object} */ (await (await send('GET', 'workbench/stores')).json()));
  if (!stores.many || stores.current) {
    const now = /** @type {!Overview} */ (await (await send('GET', 'workbench/overview')).json());
    if (store.identity && store.identity !== now.identity) {
      throw new Error('Another store is now at this address. Reload the page to work with it.');
    }
    if (!store.identity) {
      keepFor(now.identity);
    }
    Object.assign(store, now);
  }
  onRefresh.forEach((listener) => listener());
}
