/** @fileoverview The class and property hierarchies, fetched a level at a time. */

import {Content, address, button, fetchInto, figure, html, input, show} from '../dom.js';
import {regime} from '../regime.js';
import {getJson} from '../server.js';
import {brief, iriOf, renderResource} from '../terms.js';

/** @typedef {{term: string, asserted: number, entailed: number, children: number}} */
let Member;

/** Down to this depth, a level opens its first member, and a small one all that are in use. */
const OPEN_DEPTH = 2;
const SMALL = 12;
const TYPING_MILLIS = 200;

/**
 * The browser's history holds what the user has opened and closed, so that Back finds it as it was.
 * @param {string} branch
 * @param {boolean=} open
 * @return {(boolean|undefined)}
 */
function opened(branch, open = undefined) {
  if (open !== undefined) {
    history.replaceState({...history.state, [branch]: open}, '');
  }
  return history.state?.[branch];
}

/**
 * @param {string} view
 * @param {string} term
 * @param {number} number
 * @param {string} under
 * @return {!HTMLElement} A link to what was counted.
 */
function counted(view, term, number, under) {
  const q = view === 'classes' ? `SELECT ?thing { ?thing a ${brief(term)} }` : `SELECT * { ?subject ${brief(term)} ?value }`;
  return number ? html('a.number', {href: address('query', {q, regime: under})}, figure(number)) : html('span.number.muted', {}, '0');
}

/**
 * @param {string} view
 * @param {!Member} member
 * @param {!Array<string>} path The terms above it.
 * @param {boolean} open Whether it starts open, unless the user has decided.
 * @return {!HTMLElement}
 */
function branch(view, {term, asserted, entailed, children}, path, open) {
  const cycle = path.includes(term);
  const key = [...path, term].join('');
  const below = html('div.below', {hidden: true});
  const toggle = () => {
    below.hidden = !below.hidden;
    twisty.setAttribute('aria-expanded', !below.hidden);
    if (!below.hasChildNodes()) {
      fetchInto(below, 'Reading…', () => level(view, {parent: term}, [...path, term], 0));
    }
  };
  const click = () => {
    toggle();
    opened(key, !below.hidden);
  };
  const twisty = children && !cycle ?
      html('button.twisty.repeats', {'type': 'button', 'aria-expanded': 'false', 'aria-label': `Below ${brief(term)}`, click}) :
      html('span.twisty');
  if (children && !cycle && (opened(key) ?? (open && (children <= SMALL || !path.length)))) {
    toggle();
  }
  return html('li', {},
      html('div.member', {}, twisty,
          html('span.grow', {}, renderResource(term, true, true), cycle ? [' ', html('span.tag.inferred', {}, 'cycle')] : null),
          counted(view, term, asserted, 'simple'), counted(view, term, entailed, regime())),
      below);
}

/**
 * @param {string} view
 * @param {!Object<string>} which
 * @param {!Array<string>} path
 * @param {number} offset
 * @return {!Promise<?Content>}
 */
async function level(view, which, path, offset) {
  const {total, nodes} = /** @type {{total: number, nodes: !Array<!Member>}} */ (
      await getJson(`workbench/${view}`, {...which, regime: regime(), offset: String(offset)}));
  const end = offset + nodes.length;
  const key = JSON.stringify([which, path, end]);
  const more = html('div');
  const showMore = () => void fetchInto(more, 'Reading…', () => level(view, which, path, end));
  if (end < total && opened(key)) {
    showMore();
  } else if (end < total) {
    show(more, button(`Show more (${figure(total - end)} left)`, () => opened(key, true) && showMore()));
  }
  const open = !which['filter'] && offset === 0 && path.length < OPEN_DEPTH;
  return total ?
      [html('ul.tree', {}, nodes.map((/** !Member */ member, /** number */ at) =>
        branch(view, member, path, open && (at === 0 || (total <= SMALL && (member.entailed > 0 || !path.length)))))), more] :
      html('p.muted', {}, which['filter'] ? 'Nothing matches.' : `The data has no ${view} of its own.`);
}

/**
 * @param {!Element} main
 * @param {!URLSearchParams} parameters
 * @param {string} view Either 'classes' or 'properties'.
 */
export function hierarchyView(main, parameters, view) {
  const classes = view === 'classes';
  const own = html('div');
  const standard = html('div');
  const toggle = () => {
    if (main.isConnected && opened('standard', details.hasAttribute('open'))) {
      fetchInto(standard, 'Reading…', () => level(view, {standard: ''}, [], 0));
    }
  };
  const details = html('details.standard', {toggle, open: Boolean(opened('standard'))},
      html('summary', {}, 'From RDF, RDFS, OWL and XML Schema'), standard);
  const list = () => {
    const filter = field.value.trim();
    if (main.isConnected) {
      history.replaceState(history.state, '', address(view, filter ? {filter} : {}));
      fetchInto(own, 'Reading…', () => level(view, filter ? {filter, iri: iriOf(filter) ?? ''} : {}, [], 0));
    }
  };
  let typing = 0;
  const narrow = () => {
    clearTimeout(typing);
    typing = setTimeout(list, TYPING_MILLIS);
  };
  const field = input({
    'type': 'search', 'aria-label': `Filter the ${view}`, 'placeholder': 'Filter by name or label', 'value': parameters.get('filter') || '', 'input': narrow,
  });
  show(main, html('h1', {}, classes ? 'Classes' : 'Properties'),
      html('p.muted', {}, classes ?
          'Each class under its superclasses, those with the most instances first.' :
          'Each property under its super-properties, the most used first.'),
      html('p', {}, field),
      html('div.member.heading', {}, html('span.grow', {}, classes ? 'Class' : 'Property'),
          html('span.number', {}, 'Asserted'), html('span.number', {}, `Under ${regime()}`)),
      own, details);
  list();
}
