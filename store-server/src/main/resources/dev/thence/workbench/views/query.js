/** @fileoverview The two views with the editor: one query under one regime, or under each. */

import {ask} from '../answers.js';
import {write} from '../changes.js';
import {compare} from '../compare.js';
import {Content, address, button, confirmed, count, fetchInto, figure, html, input, show} from '../dom.js';
import {downloads} from '../downloads.js';
import {Editor} from '../editor.js';
import {mapOfAnswer} from '../geometries.js';
import {Notebook, remember} from '../notebook.js';
import {plan} from '../plan.js';
import {regime} from '../regime.js';
import {getJson, leaving, store} from '../server.js';
import {Table} from '../table.js';
import {brief} from '../terms.js';

const MOST_ROWS = 20000;
const LONGEST_IN_ADDRESS = 8000;

/** Browsers allow only so many changes of the address in a short time. */
const ADDRESS_DELAY_MILLIS = 400;

// One editor serves both views, so that a query stays as the user moves between them.
const editor = new Editor('SPARQL query', true);
const shared = html('span.shared');
let results = html('section');
let view = 'query';
let running = new AbortController();
let typing = 0;

const notebook = new Notebook((text, focus) => {
  running.abort();
  show(results);
  show(shared);
  editor.open(text);
  agree();
  if (focus) {
    editor.focus();
  }
});
/** Keeps the tab and the address in step with the editor. */
editor.onChange = () => {
  notebook.note(editor.raw(), false);
  show(shared);
  clearTimeout(typing);
  typing = setTimeout(agree, ADDRESS_DELAY_MILLIS);
};
window.addEventListener('hashchange', () => clearTimeout(typing));

/** Makes the address that of what is shown. In this browser the tab counts, and in any other the text. */
function agree() {
  clearTimeout(typing);
  if (results.isConnected) {
    const q = editor.raw();
    history.replaceState(null, '', address(view, {tab: notebook.id, ...(q && q.length <= LONGEST_IN_ADDRESS ? {q} : {})}));
  }
}

/** Shows a link that has the query itself, and copies it. */
async function share() {
  const url = new URL(address(view, {q: editor.text()}), location.href).href;
  const field = input({'readonly': true, 'value': url, 'aria-label': 'Link to this query'});
  show(shared, field);
  field.select();
  // The clipboard is there only over HTTPS and on this machine. The field serves everywhere.
  await navigator.clipboard?.writeText(url).then(() => field.after(' Copied.'), () => {});
}

/**
 * @param {string} query
 * @param {!AbortSignal} signal
 * @return {!Promise<?Content>}
 */
async function answer(query, signal) {
  const triples = editor.givesTriples();
  const under = regime();
  const {columns, rows, total, whole, millis} = await ask(query, under, {keep: MOST_ROWS, read: MOST_ROWS, signal});
  const size = whole ? count(total, 'row') : `The first ${figure(total)} rows (a download has them all)`;
  const table = new Table(columns, rows);
  return [
    html('div.bar', {},
        html('p.grow.summary', {role: 'status'}, html('b', {}, size), ` under ${under}, in ${figure(millis)} ms`),
        downloads({query, regime: under, triples, table})),
    mapOfAnswer(rows),
    total ? table.element : null,
  ];
}

/** @return {!Promise<string>} A query for the data's own triples: those about the members of its commonest class. */
async function firstQuery() {
  const /** string */ type = await getJson('workbench/commonest');
  const own = type ? `  ?thing a ${brief(type)} .\n` : '  FILTER (!STRSTARTS(STR(?thing), "http://www.w3.org/"))\n';
  return `SELECT ?thing ?property ?value\nWHERE {\n${own}  ?thing ?property ?value .\n}\nLIMIT 100`;
}

/**
 * Runs the query that the editor holds, in place of any that is running.
 * @param {function(string, !AbortSignal): !Promise<?Content>} work
 */
function start(work) {
  if (editor.isUpdate()) {
    show(results, html('p.error', {role: 'alert'}, 'This takes a query. Updates run under Query, with Run.'));
    return;
  }
  running.abort();
  const current = running = new AbortController();
  leaving().addEventListener('abort', () => current.abort());
  const text = editor.text();
  editor.mark(null);
  remember(text);
  notebook.note(text, false);
  agree();
  fetchInto(results, ['Running… ', button('Cancel', () => current.abort())], async () => {
    const content = await work(text, current.signal);
    if (!current.signal.aborted && text === editor.raw()) {
      notebook.note(text, true);
    }
    return content;
  });
}

/** Runs what the editor holds, be it a query or an update. */
async function run() {
  if (view === 'compare' || !editor.isUpdate()) {
    start(view === 'compare' ? compare : answer);
    return;
  }
  const update = editor.text();
  const verb = editor.removal();
  const body = new URLSearchParams({update, regime: regime()});
  if (!verb || await confirmed('Run this update?', `It has a ${verb}, which removes triples for good.`, 'Run the update')) {
    running.abort();
    show(results);
    remember(update);
    const receipt = await write({title: 'Update', subject: update, method: 'POST', url: 'sparql', body});
    if (receipt && update === editor.raw()) {
      editor.mark(receipt.status === 400 ? receipt.message : null);
    }
  }
}

/**
 * @param {!Element} main
 * @param {!URLSearchParams} parameters
 * @param {string} name Either 'query' or 'compare'.
 */
export async function queryView(main, parameters, name) {
  const comparing = name === 'compare';
  const linked = parameters.get('q');
  const resumed = (parameters.has('tab') && notebook.resume(parameters.get('tab'))) || (linked === null && notebook.resume(null));
  let text = linked;
  if (!resumed && text === null) {
    await fetchInto(main, 'Reading…', async () => {
      text = await firstQuery();
      return null;
    });
  }
  if ((!resumed && text === null) || !main.isConnected) {
    return;
  }
  view = name;
  editor.onRun = () => void run();
  results = html('section.results', {'aria-label': 'Results'});
  show(main, html('h1', {}, comparing ? 'Compare the regimes' : 'Query'),
      html('p.muted', {}, comparing ?
          'Runs one query under each regime that the store keeps, and shows the rows that each adds.' :
          'Ctrl+Enter runs, and Ctrl+Space completes a class or a property.'),
      notebook.element, editor.element,
      html('div.bar', {}, html('button.primary', {type: 'button', click: run}, comparing ? 'Compare' : 'Run'),
          comparing ? null : button('Plan', () => start((query, signal) => plan(query, regime(), signal))),
          button('Share link', () => void share()), shared),
      results);
  if (resumed) {
    notebook.resume(notebook.id);
  } else {
    notebook.visit(String(text));
  }
  // An update runs only when the user says so, and so does a query that was edited, or that did not end.
  if ((resumed ? notebook.isAnswered() : store.asserted > 0 || linked !== null) && !editor.isUpdate() && editor.raw().trim()) {
    start(comparing ? compare : answer);
  }
}
