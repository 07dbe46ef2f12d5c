/** @fileoverview The two views with the editor: one query under one regime, or under each. */

import {ask} from '../answers.js';
import {compare, regimes} from '../compare.js';
import {Content, address, button, confirmed, count, fetchInto, figure, html, input, show} from '../dom.js';
import {downloads} from '../downloads.js';
import {Editor} from '../editor.js';
import {Notebook} from '../notebook.js';
import {plan} from '../plan.js';
import {getJson, refresh, sparql, store} from '../server.js';
import {table} from '../table.js';
import {brief} from '../terms.js';

const MOST_ROWS = 20000;
const DESTRUCTIVE = /(?<![\w?$:-])(DELETE|DROP|CLEAR|MOVE|COPY)(?![\w:-])/i;

// One editor serves both views, so that a query stays as the user moves between them.
const editor = new Editor('SPARQL query', true);
let results = html('section');
const notebook = new Notebook((text) => {
  running.abort();
  show(results);
  editor.open(text);
});
/** Keeps the tab in step with the editor. */
editor.onChange = () => notebook.edited(editor.raw());
let running = new AbortController();
let regime = '';
window.addEventListener('hashchange', () => running.abort());

/**
 * @param {string} query
 * @param {!AbortSignal} signal
 * @return {!Promise<?Content>}
 */
async function answer(query, signal) {
  const triples = editor.givesTriples();
  const {columns, rows, total, whole, millis} = await ask(query, regime, {keep: MOST_ROWS, read: MOST_ROWS, signal});
  const size = whole ? count(total, 'row') : `The first ${figure(total)} rows (a download has them all)`;
  return [
    html('div.bar', {},
        html('p.grow.summary', {role: 'status'}, html('b', {}, size), ` under ${regime}, in ${figure(millis)} ms`),
        downloads(query, regime, triples)),
    total ? table(columns, rows) : null,
  ];
}

/**
 * @param {string} update
 * @param {!AbortSignal} signal
 * @return {!Promise<?Content>}
 */
async function change(update, signal) {
  await sparql({update, regime}, '*/*', signal);
  await refresh();
  return html('p.done', {role: 'status'}, `Updated. The store has ${count(store.asserted, 'asserted triple')}.`);
}

/**
 * @param {function()} changed
 * @return {!HTMLElement}
 */
function regimeSwitch(changed) {
  return html('div.switch', {'role': 'radiogroup', 'aria-label': 'Entailment regime'}, regimes(true).map(({name, meaning}) => {
    const choose = () => {
      regime = name;
      changed();
    };
    return html('label', {title: meaning},
        input({type: 'radio', name: 'regime', value: name, checked: name === regime, change: choose}), name);
  }));
}

/**
 * @param {function(): string} link
 * @return {?Content}
 */
function sharing(link) {
  const place = html('span.shared');
  const share = async () => {
    const url = new URL(link(), location.href).href;
    const field = input({'readonly': true, 'value': url, 'aria-label': 'Link to this query'});
    show(place, field);
    field.select();
    // The clipboard is there only over HTTPS and on this machine. The field serves everywhere.
    await navigator.clipboard?.writeText(url).then(() => place.append(' Copied.'), () => {});
  };
  return [button('Share link', () => void share()), place];
}

/** @return {!Promise<string>} A query for the data's own triples: those about the members of its commonest class. */
async function firstQuery() {
  const /** string */ type = await getJson('workbench/commonest');
  const own = type ? `  ?thing a ${brief(type)} .\n` : '  FILTER (!STRSTARTS(STR(?thing), "http://www.w3.org/"))\n';
  return `SELECT ?thing ?property ?value\nWHERE {\n${own}  ?thing ?property ?value .\n}\nLIMIT 100`;
}

/**
 * Runs what the editor holds, in place of anything that is running.
 * @param {function(string, !AbortSignal): !Promise<?Content>} work
 * @param {function(): string} link
 */
function start(work, link) {
  running.abort();
  const current = running = new AbortController();
  const text = editor.text();
  editor.mark(null);
  notebook.remember(text);
  history.replaceState(null, '', link());
  fetchInto(results, ['Running… ', button('Cancel', () => current.abort())], () => work(text, current.signal));
}

/**
 * @param {!Element} main
 * @param {!URLSearchParams} parameters
 * @param {string} view Either 'query' or 'compare'.
 */
export async function queryView(main, parameters, view) {
  const comparing = view === 'compare';
  const known = (/** ?string */ wanted) => regimes(true).find(({name}) => name === wanted)?.name;
  regime = known(parameters.get('regime')) || known(regime) || store.regime;
  const link = () => address(view, comparing ? {q: editor.text()} : {q: editor.text(), regime});
  const query = (/** function(string, !AbortSignal): !Promise<?Content> */ work) => editor.isUpdate() ?
      show(results, html('p.error', {role: 'alert'}, 'This takes a query. Updates run under Query, with Run.')) :
      start(work, link);
  const run = async () => {
    const verb = DESTRUCTIVE.exec(editor.words())?.[1].toUpperCase();
    if (comparing || !(verb || editor.isUpdate())) {
      query(comparing ? compare : answer);
    } else if (!verb || await confirmed('Run this update?', `It has a ${verb}, which removes triples for good.`, 'Run the update')) {
      start(change, link);
    }
  };
  // An update runs only when the user says so: never from a link, or from a change of regime.
  const runIfQuery = () => editor.isUpdate() || !editor.raw().trim() ? show(results) : query(comparing ? compare : answer);
  let text = parameters.get('q') ?? notebook.current();
  if (text === null) {
    await fetchInto(main, 'Reading…', async () => {
      text = await firstQuery();
      return null;
    });
  }
  if (text === null || !main.isConnected) {
    return;
  }
  editor.onRun = () => void run();
  results = html('section.results', {'aria-label': 'Results'});
  const lead = comparing ?
      'Runs one query under each regime that the store keeps, and shows the rows that each adds.' :
      `${count(store.asserted, 'asserted triple')}. Ctrl+Enter runs, and Ctrl+Space completes a class or a property.`;
  show(main, html('h1', {}, comparing ? 'Compare the regimes' : 'Query'), html('p.muted', {}, lead), notebook.element, editor.element,
      html('div.bar', {}, html('button.primary', {type: 'button', click: run}, comparing ? 'Compare' : 'Run'),
          comparing ? null : [
            html('span.muted', {}, 'under'), regimeSwitch(runIfQuery),
            button('Plan', () => query((sparqlText, signal) => plan(sparqlText, regime, signal))),
          ],
          sharing(link)),
      results);
  notebook.visit(String(text));
  if (store.asserted > 0 || parameters.has('q')) {
    runIfQuery();
  }
}
