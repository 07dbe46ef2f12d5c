/**
 * @fileoverview The one way to write. A change is sent once, under a key. It goes on wherever the user looks, and even through
 * a reload. What is said of it in the end is never a guess from the reply, but the receipt that the server keeps under that key.
 */

import {Content, button, count, figure, html, show} from './dom.js';
import {newKey, ofWindow} from './keeper.js';
import {RECEIPT, Receipt, authorised, receiptOf, refresh, store, stores} from './server.js';

/**
 * Only one change with the same title and subject runs at a time. A success is told by its triples, unless it has words of its
 * own, and then comes what to do next.
 * @typedef {{title: string, subject: (string|undefined), method: string, url: string, body: (string|!URLSearchParams|!FormData|undefined),
 *     headers: (!Object<string>|undefined), success: (string|undefined), next: (?Content|undefined)}}
 */
export let Change;

/** @typedef {{title: string, success: (string|undefined), run: string, commit: number}} */
let Sent;

const POLL_MILLIS = 250;
const RETRY_MILLIS = 1000;
const UNCHANGED = 'Nothing was changed.';

const panel = /** @type {!HTMLElement} */ (document.getElementById('changes'));

/** @const {!Set<string>} */
const running = new Set();

/** The changes whose bodies have not yet left the browser, and would be lost with the page. */
let sending = 0;
window.addEventListener('beforeunload', (event) => sending ? event.preventDefault() : null);

/**
 * Adds a line to the panel, in place of those that have nothing more to say.
 * @param {string} title
 * @return {!HTMLElement}
 */
function newLine(title) {
  Array.from(panel.children).filter((line) => line.matches('.done:not(.lasting)') ||
      (line.matches('.error, .notice') && line.getAttribute('data-title') === title)).forEach((line) => line.remove());
  const line = html('div.bar', {'data-title': title});
  panel.prepend(line);
  return line;
}

/**
 * @param {!HTMLElement} line
 * @param {string} kind
 * @param {...?Content} content
 */
function conclude(line, kind, ...content) {
  line.className = `bar ${kind}`;
  line.setAttribute('role', kind === 'error' ? 'alert' : 'status');
  show(line, html('div.grow', {}, content), button('Dismiss', () => line.remove()));
}

/**
 * Says that something has been removed, and offers to bring it back.
 * @param {string} what
 * @param {function()} undo
 */
export function offerUndo(what, undo) {
  const line = newLine(what);
  conclude(line, 'done lasting', `${what} `, button('Undo', () => {
    line.remove();
    undo();
  }));
  Array.from(panel.querySelectorAll('.lasting')).slice(3).forEach((old) => old.remove());
}

/**
 * This is not done with fetch, which cannot say how much has been sent.
 * @param {!Change} change
 * @param {!Object<string>} headers
 * @param {!AbortSignal} signal
 * @param {function(number)} progress Gets the share that has been sent.
 * @return {!Promise<!Response>}
 */
function transmit(change, headers, signal, progress) {
  sending++;
  let sent = false;
  const noteSent = () => {
    sending -= Number(!sent);
    sent = true;
    progress(1);
  };
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(change.method, change.url);
    Object.entries({...headers, ...change.headers}).forEach(([name, value]) => request.setRequestHeader(name, value));
    request.upload.onprogress = (event) => progress(event.loaded / event.total);
    request.upload.addEventListener('load', noteSent);
    request.onload = () => resolve(new Response(request.responseText || null, {status: request.status}));
    request.onerror = request.onabort = () => reject(new Error('The connection broke.'));
    signal.addEventListener('abort', () => request.abort());
    request.send(/** @type {?} */ (change.body));
  }).finally(noteSent);
}

/**
 * @param {string} key
 * @param {!HTMLElement} stage
 * @param {!AbortSignal} cancel
 * @return {!Promise<!Receipt>} It asks for as long as it takes.
 */
async function finalReceipt(key, stage, cancel) {
  for (;;) {
    const receipt = await receiptOf(cancel.aborted ? 'DELETE' : 'GET', key).catch(() => null);
    if (receipt && receipt.state !== 'running') {
      return receipt;
    }
    show(stage, !receipt ? 'The server cannot be reached. It will be asked what it did…' : cancel.aborted ? 'Cancelling…' : 'Working…');
    await new Promise((resolve) => void setTimeout(resolve, receipt ? POLL_MILLIS : RETRY_MILLIS));
  }
}

/**
 * @param {!Receipt} receipt
 * @return {string}
 */
function triplesChanged({commit, changed, added = 0, removed = 0}) {
  if (commit === undefined) {
    return 'Done.';
  }
  const counts = `${count(added, 'triple')} added, ${figure(removed)} removed`;
  return changed ? `${counts}, in commit ${commit}.` :
      `${counts}. What was to be added was there already, and what was to be removed was not asserted. ` +
      'An inferred triple goes only with the triples that it follows from.';
}

/**
 * Follows a change to its end, and says what that was.
 * @param {!Sent} sent
 * @param {?Change} change Null for one that an earlier page has sent.
 * @param {string} key
 * @return {!Promise<!Receipt>}
 */
async function follow(sent, change, key) {
  const cancel = new AbortController();
  const stage = html('span', {}, 'Working…');
  const line = newLine(sent.title);
  line.classList.add('waiting');
  show(line, html('div.grow', {}, html('b', {}, `${sent.title}: `), stage), button('Cancel', () => cancel.abort()));
  const note = (/** ?Sent */ entry) => ofWindow('sent', {...ofWindow('sent'), [key]: entry ?? undefined});
  const progress = (/** number */ share) => show(stage, share < 1 ? `Sending… ${Math.floor(100 * share)}%` : 'Working…');
  let failure = '';
  let answered = false;
  try {
    if (change) {
      await refresh();
      Object.assign(sent, {run: stores.run, commit: store.commit});
      await authorised((headers) => {
        note(null);
        key = newKey();
        note(sent);
        return cancel.signal.aborted ? Promise.reject(new Error('')) : transmit(/** @type {!Change} */ (change), {...headers, [RECEIPT]: key}, cancel.signal, progress);
      });
      answered = true;
    }
  } catch (error) {
    failure = error.message;
  }
  const receipt = key ? await finalReceipt(key, stage, cancel.signal) : {run: sent.run, state: 'absent', status: 0, message: '', warnings: []};
  note(null);
  await refresh().catch(() => null);
  const title = html('b', {}, `${sent.title}: `);
  const warnings = [...receipt.warnings, receipt.message].filter((each) => each).map((each) => html('div', {}, each));
  if (receipt.state === 'done' || answered) {
    conclude(line, warnings.length ? 'notice' : 'done', title, cancel.signal.aborted ? 'It was too late to cancel. ' : '',
        sent.success ?? triplesChanged(receipt), change?.next ?? null, warnings);
    return /** @type {!Receipt} */ ({...receipt, state: 'done'});
  }
  if (receipt.run !== sent.run && store.commit !== sent.commit) {
    conclude(line, 'error', title, `The server has restarted, and no longer knows what became of this. The store was at commit ${sent.commit} `,
        `and is now at ${store.commit}, so look at the data before you try again.`);
  } else if (cancel.signal.aborted) {
    conclude(line, 'notice', title, `Cancelled. ${UNCHANGED}`);
  } else {
    const reason = receipt.message || failure || 'It did not reach the server.';
    conclude(line, 'error', title, /nothing was changed/i.test(reason) ? '' : `${UNCHANGED} `, reason);
  }
  return receipt;
}

/**
 * @param {!Change} change
 * @return {!Promise<?Receipt>} Null if the same is under way already.
 */
export async function write(change) {
  const slot = `${change.title}\n${change.subject}`;
  if (running.has(slot)) {
    return null;
  }
  running.add(slot);
  try {
    return await follow({title: change.title, success: change.success, run: stores.run, commit: store.commit}, change, '');
  } finally {
    running.delete(slot);
  }
}

/** Takes up the changes that this window had under way when its page was reloaded. */
export function resumeChanges() {
  Object.entries(ofWindow('sent') || {}).forEach(([key, sent]) => void follow(sent, null, key));
}
