/** @fileoverview Requests to the server, and the token that they may need. */

import {dialog, html, input} from './dom.js';

const TOKEN = 'thence-token';
const UNREACHABLE = 'The server cannot be reached.';

/**
 * @typedef {{asserted: number, regime: string, maintained: string, hasRules: boolean, hasShapes: boolean, readOnly: boolean,
 *     prefixes: !Object<string>}}
 */
let Overview;

/**
 * The store, as of the last change of view.
 * @type {!Overview}
 */
export const store = {asserted: 0, regime: 'rdfs', maintained: 'rdfs', hasRules: false, hasShapes: false, readOnly: false, prefixes: {}};

/** @type {?Promise<boolean>} */
let asking = null;

/**
 * @param {string} reason
 * @return {!Promise<boolean>} Whether a token was given. It is kept for this tab only.
 */
function askForToken(reason) {
  asking = asking || new Promise((resolve) => {
    const field = input({type: 'password', required: true, autofocus: true, pattern: '[ -~]+', autocomplete: 'off'});
    const submit = () => {
      window.sessionStorage.setItem(TOKEN, field.value);
      resolve(true);
    };
    const refused = window.sessionStorage.getItem(TOKEN) ? 'The last token was not accepted: ' : 'The server says: ';
    const form = html('form.bar', {method: 'dialog', submit},
        html('label.field.grow', {}, 'Token', field), html('button.primary', {}, 'Use token'));
    dialog('This needs a token', html('p', {}, `${refused}${reason.split('. ')[0].trim()}.`), form)
        .addEventListener('close', () => resolve(false));
  }).finally(() => {
    asking = null;
  });
  return asking;
}

/**
 * Sends a request, and again for as long as the server asks for a token and the user gives one.
 * @param {function(!Object<string>): !Promise<!Response>} attempt Sends it with some headers.
 * @return {!Promise<!Response>} A response that is a success.
 */
async function authorised(attempt) {
  for (;;) {
    const token = window.sessionStorage.getItem(TOKEN);
    const headers = {'X-Requested-With': 'workbench', ...(token ? {'Authorization': `Bearer ${token}`} : {})};
    const response = await attempt(headers).catch((/** ? */ failure) => {
      throw failure instanceof TypeError ? new Error(UNREACHABLE) : failure;
    });
    if (response.ok) {
      return response;
    }
    const reason = await response.text();
    if (!(response.status === 401 || reason.includes('token may only read')) || !await askForToken(reason)) {
      throw new Error(reason.trim() || `The server answered with status ${response.status}.`);
    }
  }
}

/**
 * @param {string} path
 * @param {(!Object<string>|!Array<!Array<string>>)=} parameters
 * @return {!Promise<?>}
 */
export async function getJson(path, parameters = {}) {
  return (await send('GET', `${path}?${new URLSearchParams(parameters)}`)).json();
}

/**
 * @param {string} method
 * @param {string} url
 * @param {string=} body
 * @return {!Promise<!Response>}
 */
export function send(method, url, body = undefined) {
  return authorised((headers) => fetch(url, {method, headers, body}));
}

/** @return {string} The regime that has all that the store keeps up to date. */
export function widest() {
  return store.hasRules ? 'rules' : store.maintained;
}

/** Reads the store's size and prefixes again. */
export async function refresh() {
  Object.assign(store, await getJson('workbench/overview'));
}

/**
 * @param {!Object<string>} parameters Those of the SPARQL protocol.
 * @param {string} accept
 * @param {!AbortSignal=} signal
 * @return {!Promise<!Response>}
 */
export function sparql(parameters, accept, signal = undefined) {
  return authorised((headers) => fetch(
      'sparql', {method: 'POST', headers: {...headers, 'Accept': accept}, body: new URLSearchParams(parameters), signal}));
}

/**
 * Posts files. This is not done with fetch, which cannot say how much has been sent.
 * @param {string} url
 * @param {!FormData} files
 * @param {function(number, number)} progress
 * @return {!Promise<!Response>}
 */
export function upload(url, files, progress) {
  return authorised((headers) => new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open('POST', url);
    Object.entries(headers).forEach(([name, value]) => request.setRequestHeader(name, value));
    request.upload.onprogress = (event) => progress(event.loaded, event.total);
    request.onload = () => resolve(new Response(request.responseText || null,
        {status: request.status, headers: {'Thence-Warning': request.getResponseHeader('Thence-Warning') || ''}}));
    request.onerror = () => reject(new Error(`${UNREACHABLE} It may have refused the upload as too large.`));
    request.send(files);
  }));
}
