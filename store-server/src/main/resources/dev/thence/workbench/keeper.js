/**
 * @fileoverview All that the browser keeps for a store. It goes by the store's identity, and not by its address. Each tab and
 * each draft has a key of its own, and every window follows the others' changes, so no window writes over another's work.
 */

let space = '';

/**
 * What the browser had no room for. It lasts as long as the page.
 * @const {!Map<string, string>}
 */
const overflow = new Map();

/** @const {!Map<string, function(string)>} */
const watchers = new Map();

window.addEventListener('storage', (event) => {
  const key = /** @type {!StorageEvent} */ (event).key;
  if (space && key?.startsWith(space)) {
    watchers.forEach((watcher) => watcher(key.slice(space.length)));
  }
});
window.addEventListener('beforeunload', (event) => overflow.size ? event.preventDefault() : null);

/**
 * @param {string} key
 * @return {?} Null if there is nothing that can be read.
 */
function get(key) {
  try {
    return JSON.parse(overflow.get(key) ?? window.localStorage.getItem(key) ?? 'null');
  } catch (unreadable) {
    return null;
  }
}

/**
 * @param {string} key
 * @param {?} value Null removes it.
 * @return {boolean} Whether it will outlast the page.
 */
function put(key, value) {
  overflow.delete(key);
  try {
    if (value === null) {
      window.localStorage.removeItem(key);
    } else {
      window.localStorage.setItem(key, JSON.stringify(value));
    }
  } catch (full) {
    if (value !== null) {
      overflow.set(key, JSON.stringify(value));
    }
  }
  document.getElementById('full').toggleAttribute('hidden', !overflow.size);
  return !overflow.has(key);
}

/**
 * @param {string} start
 * @return {!Array<string>} What follows it, in each key that has it.
 */
function keys(start) {
  try {
    const all = new Set([...Object.keys(window.localStorage), ...overflow.keys()]);
    return [...all].filter((key) => key.startsWith(start)).map((key) => key.slice(start.length));
  } catch (forbidden) {
    return [...overflow.keys()].filter((key) => key.startsWith(start)).map((key) => key.slice(start.length));
  }
}

/** @return {string} Random hexadecimal digits, 32 of them. */
export function newKey() {
  return Array.from(window.crypto.getRandomValues(new Uint8Array(16)), (part) => part.toString(16).padStart(2, '0')).join('');
}

/**
 * Chooses the store. Lists that are kept under its address alone become its own.
 * @param {string} identity
 */
export function keepFor(identity) {
  space = `thence:${identity}:`;
  const byAddress = (/** string */ name) => `thence:${location.pathname}:${name}`;
  const list = (/** string */ key) => Array.isArray(get(key)) ? get(key) : [];
  put(byAddress('stores'), [...new Set([identity, ...list(byAddress('stores'))])]);
  if (list(byAddress('tabs')).every((/** ? */ tab, /** number */ made) => keep(`tab:${newKey()}`, {...tab, made}))) {
    put(byAddress('tabs'), null);
  }
  for (const name of ['saved', 'history']) {
    if (list(byAddress(name)).length && keep(name, [...list(space + name), ...list(byAddress(name))])) {
      put(byAddress(name), null);
    }
  }
}

/**
 * @param {string} name
 * @return {?}
 */
export function kept(name) {
  return get(space + name);
}

/**
 * @param {string} name
 * @param {?} value Null removes it.
 * @return {boolean} Whether it will outlast the page.
 */
export function keep(name, value) {
  return put(space + name, value);
}

/**
 * @param {string} start
 * @return {!Array<string>} What follows it, in each name that has it.
 */
export function keptNames(start) {
  return keys(space + start);
}

/**
 * @param {string} owner Its earlier watcher is dropped.
 * @param {function(string)} watcher Gets the name of whatever another window changes.
 */
export function watch(owner, watcher) {
  watchers.set(owner, watcher);
}

/** @return {!Array<?>} The tabs and saved queries of other stores that have had this address, as a restored backup has. */
export function ofEarlierStores() {
  const /** !Array<string> */ identities = get(`thence:${location.pathname}:stores`) || [];
  return identities.map((identity) => `thence:${identity}:`).filter((other) => other !== space).flatMap((other) =>
    [...get(`${other}saved`) || [], ...keys(`${other}tab:`).map((id) => get(`${other}tab:${id}`))]);
}

/**
 * @param {string} name
 * @param {?=} value
 * @return {?} What this window alone keeps under a name, once any value that is given has been put there.
 */
export function ofWindow(name, value = undefined) {
  try {
    if (value !== undefined) {
      window.sessionStorage.setItem(space + name, JSON.stringify(value));
    }
    return JSON.parse(window.sessionStorage.getItem(space + name) || 'null');
  } catch (forbidden) {
    return value ?? null;
  }
}
