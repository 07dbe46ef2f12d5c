/** @fileoverview Shows the view that the address names, and around it what is true of the store on every view. */

import {resumeChanges} from './changes.js';
import {address, count, fetchInto, html, show} from './dom.js';
import {chooseRegime, offerToMaintain, showRegimes} from './regime.js';
import {leaveView, onRefresh, refresh, store, stores} from './server.js';
import {iriOf} from './terms.js';
import {findingsView} from './views/findings.js';
import {graphsView} from './views/graphs.js';
import {hierarchyView} from './views/hierarchy.js';
import {loadView} from './views/load.js';
import {prefixesView} from './views/prefixes.js';
import {queryView} from './views/query.js';
import {resourceView} from './views/resource.js';
import {rulesView} from './views/rules.js';
import {searchView} from './views/search.js';
import {settingsView} from './views/settings.js';
import {shapesView} from './views/shapes.js';
import {storesView} from './views/stores.js';

const VIEWS = new Map(Object.entries({
  query: queryView,
  compare: queryView,
  classes: hierarchyView,
  properties: hierarchyView,
  graphs: graphsView,
  prefixes: prefixesView,
  rules: rulesView,
  shapes: shapesView,
  stores: storesView,
  findings: findingsView,
  load: loadView,
  settings: settingsView,
  resource: resourceView,
  search: searchView,
}));

const element = (/** string */ id) => /** @type {!HTMLElement} */ (document.getElementById(id));
const main = element('main');
const words = /** @type {!HTMLInputElement} */ (element('words'));
let resumed = false;

/** @return {boolean} */
function isStoreless() {
  return stores.many && !stores.current;
}

/** @return {{view: string, parameters: !URLSearchParams}} */
function addressed() {
  const [path, ...query] = location.hash.slice(2).split('?');
  return {view: isStoreless() ? 'stores' : VIEWS.has(path) ? path : 'query', parameters: new URLSearchParams(query.join('?'))};
}

/** @param {string} regime */
function putInAddress(regime) {
  const {view, parameters} = addressed();
  history.replaceState(history.state, '', address(view, {...Object.fromEntries(parameters), regime}));
}

/** Brings the header and the notices up to date. */
function showFrame() {
  const {view, parameters} = addressed();
  document.body.classList.toggle('storeless', isStoreless());
  if (!isStoreless()) {
    chooseRegime(parameters.get('regime'));
    showRegimes((name) => {
      putInAddress(name);
      route();
    });
  }
  document.querySelectorAll('[data-view]').forEach((link) => {
    link.setAttribute('href', address(link.getAttribute('data-view')));
    link.setAttribute('aria-current', link.getAttribute('data-view') === view ? 'page' : 'false');
  });
  show(element('stores'), stores.many && stores.current ? `${stores.current} ▾` : null);
  show(element('size'), count(store.asserted, 'asserted triple'));
  show(element('notices'), view === 'stores' ? null : [
    store.asserted === 0 && view !== 'load' ?
        html('p.notice', {}, 'This store is empty. ', html('a', {href: address('load')}, 'Load some files'), ' to begin.') :
        null,
    offerToMaintain(),
  ]);
}

/** Each visit gets an element of its own, so that a late answer to an earlier one lands off the page. */
async function route() {
  const page = html('div');
  leaveView();
  document.querySelectorAll('dialog').forEach((box) => /** @type {!HTMLDialogElement} */ (box).close());
  show(main, page);
  await fetchInto(page, 'Reading…', () => refresh().then(() => null));
  if (!resumed && stores.run) {
    resumed = true;
    resumeChanges();
  }
  if (main.contains(page) && !page.hasChildNodes()) {
    const {view, parameters} = addressed();
    history.replaceState(history.state, '', address(view, Object.fromEntries(parameters)));
    document.title = `${view[0].toUpperCase()}${view.slice(1)} · Thence`;
    VIEWS.get(view)(page, parameters, view);
  }
}

/** @param {string} hash It is shown afresh even if it is the current one, so that what has failed can be tried again. */
function go(hash) {
  if (hash === location.hash) {
    route();
  } else {
    location.hash = hash;
  }
}

onRefresh.push(showFrame);
element('search').addEventListener('submit', (event) => {
  event.preventDefault();
  const iri = /:$/.test(words.value.trim()) ? null : iriOf(words.value);
  go(iri ? address('resource', {term: `<${iri}>`}) : address('search', {words: words.value.trim()}));
});
document.querySelectorAll('[data-view]').forEach((link) =>
  link.addEventListener('click', () => link.getAttribute('href') === location.hash ? route() : null));
element('skip').addEventListener('click', () => main.focus());

// The second click of a double click, and a key that is held down, press no button a second time.
document.addEventListener('click', (event) => {
  if (/** @type {!UIEvent} */ (event).detail > 1 && /** @type {!Element} */ (event.target).closest('button:not(.repeats)')) {
    event.preventDefault();
    event.stopPropagation();
  }
}, true);
document.addEventListener('keydown', (event) => {
  const {key, repeat, ctrlKey, metaKey} = /** @type {!KeyboardEvent} */ (event);
  if (key === 'Enter' && repeat && (ctrlKey || metaKey || !/** @type {!Element} */ (event.target).closest('.editor, .repeats'))) {
    event.preventDefault();
    event.stopPropagation();
  }
}, true);
window.addEventListener('hashchange', () => {
  main.focus({preventScroll: true});
  window.scrollTo(0, 0);
  route();
});
route();
