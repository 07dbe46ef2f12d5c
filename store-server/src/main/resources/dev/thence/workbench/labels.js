/** @fileoverview The labels of resources. Those that are asked for at one time come in one request. */

import {onRefresh, send, store} from './server.js';

/** A request's body stays within about so many characters. */
const BATCH = 200000;

/** @const {!Map<string, !Promise<string>>} */
const asked = new Map();

/** @const {!Map<string, string>} */
const known = new Map();

/** @type {?{terms: !Array<string>, size: number, labels: !Promise<!Array<string>>}} */
let batch = null;

let commit = -1;
onRefresh.push(() => {
  if (commit !== store.commit) {
    commit = store.commit;
    asked.clear();
    known.clear();
  }
});

/**
 * @param {!Array<string>} terms The caller may add to them until it next waits.
 * @return {!Promise<!Array<string>>} Resources do without labels if the server gives none.
 */
async function fetchLabels(terms) {
  await Promise.resolve();
  batch = null;
  try {
    return /** @type {!Array<string>} */ (await (await send('POST', 'workbench/labels', terms.join('\n'))).json());
  } catch (failure) {
    terms.forEach((term) => asked.delete(term));
    return [];
  }
}

/**
 * @param {string} term A resource.
 * @return {!Promise<string>} It is empty if there is none. For a blank node it may say what that is.
 */
export function labelOf(term) {
  if (!asked.has(term)) {
    if (!batch || batch.size > BATCH) {
      const terms = [];
      batch = {terms, size: 0, labels: fetchLabels(terms)};
    }
    const place = batch.terms.push(term) - 1;
    batch.size += term.length;
    asked.set(term, batch.labels.then((labels) => known.set(term, labels[place] || '').get(term)));
  }
  return asked.get(term);
}

/**
 * @param {string} term
 * @return {(string|undefined)} Its label, if that has come.
 */
export function knownLabel(term) {
  return known.get(term);
}
