/** @fileoverview The class and property hierarchies, fetched a level at a time. */

import {Content, button, fetchInto, figure, html, input, show} from '../dom.js';
import {getJson, widest} from '../server.js';
import {brief, localName, render, renderLabel} from '../terms.js';

/** @typedef {{term: string, label: (string|undefined), asserted: number, entailed: number, children: number}} */
let Member;

/** Down to this depth, a level opens its first member, and a small one all that are in use. */
const OPEN_DEPTH = 2;
const SMALL = 12;

/**
 * @param {string} view
 * @param {!Member} member
 * @param {!Array<string>} path The terms above it.
 * @param {boolean} open
 * @return {!HTMLElement}
 */
function branch(view, {term, label, asserted, entailed, children}, path, open) {
  const cycle = path.includes(term);
  const below = html('div.below', {hidden: true});
  const toggle = () => {
    below.hidden = !below.hidden;
    twisty.setAttribute('aria-expanded', !below.hidden);
    if (!below.hasChildNodes()) {
      fetchInto(below, 'Reading…', () => level(view, {parent: term}, [...path, term], 0));
    }
  };
  const twisty = children && !cycle ?
      html('button.twisty', {'type': 'button', 'aria-expanded': 'false', 'aria-label': `Below ${brief(term)}`, 'click': toggle}) :
      html('span.twisty');
  if (open && children && (children <= SMALL || !path.length) && !cycle) {
    toggle();
  }
  const link = render(term);
  if (brief(term) === term) {
    show(link, localName(term));
  }
  const name = html('span.grow', {}, link, renderLabel(term, label),
      cycle ? [' ', html('span.tag.inferred', {}, 'cycle')] : null);
  return html('li', {},
      html('div.member', {}, twisty, name, [asserted, entailed].map((each) => html(each ? 'span.number' : 'span.number.muted', {}, figure(each)))),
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
      await getJson(`workbench/${view}`, {...which, offset: String(offset)}));
  const end = offset + nodes.length;
  const more = html('div');
  if (end < total) {
    show(more, button(`Show more (${figure(total - end)} left)`,
        () => void fetchInto(more, 'Reading…', () => level(view, which, path, end))));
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
  const toggle = () => void fetchInto(standard, 'Reading…', () => level(view, {standard: ''}, [], 0));
  let typing = 0;
  const narrow = () => {
    clearTimeout(typing);
    const filter = field.value.trim();
    typing = setTimeout(() => void fetchInto(own, 'Reading…', () => level(view, filter ? {filter} : {}, [], 0)), 200);
  };
  const field = input({'type': 'search', 'aria-label': `Filter the ${view}`, 'placeholder': 'Filter by name or label', 'input': narrow});
  show(main, html('h1', {}, classes ? 'Classes' : 'Properties'),
      html('p.muted', {}, classes ?
          'Each class under its superclasses, those with the most instances first.' :
          'Each property under its super-properties, the most used first.'),
      html('p', {}, field),
      html('div.member.heading', {}, html('span.grow', {}, classes ? 'Class' : 'Property'),
          html('span.number', {}, 'Asserted'), html('span.number', {}, `Under ${widest()}`)),
      own,
      html('details.standard', {toggle}, html('summary', {}, 'From RDF, RDFS, OWL and XML Schema'), standard));
  fetchInto(own, 'Reading…', () => level(view, {}, [], 0));
}
