/** @fileoverview The two views with the editor: one query under one regime, or under all three. */

import {ask, table} from './answers.js';
import {REGIMES, compare} from './compare.js';
import {Content, address, button, count, fetchInto, figure, html, input, show} from './dom.js';
import {downloads} from './downloads.js';
import {Editor} from './editor.js';
import {refresh, sparql, store} from './server.js';

const MOST_ROWS = 20000;
const editor = new Editor();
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
  return html('div.switch', {'role': 'radiogroup', 'aria-label': 'Entailment regime'}, REGIMES.map(({name, meaning}) => {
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

/**
 * @param {!Element} main
 * @param {!URLSearchParams} parameters
 * @param {string} view Either 'query' or 'compare'.
 */
export function queryView(main, parameters, view) {
  const comparing = view === 'compare';
  const results = html('section.results', {'aria-label': 'Results'});
  regime = REGIMES.find(({name}) => name === parameters.get('regime'))?.name || regime || store.regime;
  const link = () => address(view, comparing ? {q: editor.text()} : {q: editor.text(), regime});
  const run = () => {
    running.abort();
    const current = running = new AbortController();
    const text = editor.text();
    const work = comparing ? compare : editor.isUpdate() ? change : answer;
    history.replaceState(null, '', link());
    fetchInto(results, ['Running… ', button('Cancel', () => current.abort())], async () => {
      if (comparing && editor.isUpdate()) {
        throw new Error('Only a query can be compared. Updates run under Query.');
      }
      return work(text, current.signal);
    });
  };
  // An update runs only when the user says so: never from a link, or from a change of regime.
  const runIfQuery = () => editor.isUpdate() ? show(results) : run();
  editor.onRun = run;
  const lead = comparing ?
      'Runs one query under each regime, and shows the rows that each adds.' :
      `${count(store.asserted, 'asserted triple')}. Ctrl+Enter runs, and Ctrl+Space completes a class or a property.`;
  show(main, html('h1', {}, comparing ? 'Compare the regimes' : 'Query'), html('p.muted', {}, lead), editor.element,
      html('div.bar', {}, html('button.primary', {type: 'button', click: run}, comparing ? 'Compare' : 'Run'),
          comparing ? null : [html('span.muted', {}, 'under'), regimeSwitch(runIfQuery)], sharing(link)),
      results);
  editor.open(parameters.get('q'));
  if (store.asserted > 0 || parameters.has('q')) {
    runIfQuery();
  }
}
