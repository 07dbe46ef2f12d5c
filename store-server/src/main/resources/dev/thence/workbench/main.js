/** @fileoverview Shows the view that the address names. */

import {address, fetchInto, html, show} from './dom.js';
import {findingsView} from './views/findings.js';
import {graphsView} from './views/graphs.js';
import {hierarchyView} from './views/hierarchy.js';
import {loadView} from './views/load.js';
import {prefixesView} from './views/prefixes.js';
import {queryView} from './views/query.js';
import {resourceView} from './views/resource.js';
import {rulesView} from './views/rules.js';
import {searchView} from './views/search.js';
import {shapesView} from './views/shapes.js';
import {refresh, store} from './server.js';
import {refreshStores, stores, storesView} from './views/stores.js';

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
  resource: resourceView,
  search: searchView,
}));

const main = /** @type {!HTMLElement} */ (document.querySelector('main'));
const words = /** @type {!HTMLInputElement} */ (document.getElementById('words'));

/** Each visit gets an element of its own, so that a late answer to an earlier one lands off the page. */
async function route() {
  const [path, ...query] = location.hash.slice(2).split('?');
  const view = VIEWS.has(path) ? path : 'query';
  const page = html('div');
  document.querySelectorAll('dialog').forEach((box) => /** @type {!HTMLDialogElement} */ (box).close());
  document.querySelectorAll('nav a').forEach((link) =>
    link.setAttribute('aria-current', link.getAttribute('href') === address(view) ? 'page' : 'false'));
  document.title = `${view[0].toUpperCase()}${view.slice(1)} · Thence`;
  show(main, page);
  const storeless = () => view === 'stores' || (stores.many && !stores.current);
  await fetchInto(page, 'Reading…', () => refreshStores().then(() => storeless() ? null : refresh()).then(() => null));
  if (main.contains(page) && !page.hasChildNodes()) {
    if (store.asserted === 0 && view !== 'load' && !storeless()) {
      page.before(html('p.notice', {}, 'This store is empty. ', html('a', {href: address('load')}, 'Load some files'), ' to begin.'));
    }
    VIEWS.get(storeless() ? 'stores' : view)(page, new URLSearchParams(query.join('?')), view);
  }
}

document.getElementById('search').addEventListener('submit', (event) => {
  event.preventDefault();
  const given = words.value.trim();
  const [, prefix, local] = /^([\w-]*):([^\s/]\S*)$/.exec(given) || [];
  const iri = Object.keys(store.prefixes).includes(prefix) ?
      store.prefixes[prefix] + local :
      /^<?((?:\w+:\/\/|urn:)[^\s<>]+)>?$/.exec(given)?.[1];
  location.hash = iri ? address('resource', {term: `<${iri}>`}) : address('search', {words: given});
});
window.addEventListener('hashchange', () => {
  main.focus({preventScroll: true});
  window.scrollTo(0, 0);
  route();
});
route();
