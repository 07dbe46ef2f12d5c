/** @fileoverview The class and property hierarchies, fetched a level at a time. */

import {Content, button, fetchInto, figure, html, show} from './dom.js';
import {getJson} from './server.js';
import {brief, render, renderLabel} from './terms.js';

/** @typedef {{term: string, label: (string|undefined), asserted: number, entailed: number, children: number}} */
let Member;

/** A small level opens its own levels too, down to this depth. */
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
  if (open && children && children <= SMALL && !cycle) {
    toggle();
  }
  const name = html('span.grow', {}, render(term), renderLabel(term, label),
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
  const open = total <= SMALL && path.length < OPEN_DEPTH;
  return total ?
      [html('ul.tree', {}, nodes.map((/** !Member */ member) => branch(view, member, path, open))), more] :
      html('p.muted', {}, `The data has no ${view} of its own.`);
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
  show(main, html('h1', {}, classes ? 'Classes' : 'Properties'),
      html('p.muted', {}, classes ?
          'Each class under its superclasses, with its instances: as asserted, and with all that RDFS infers.' :
          'Each property under its super-properties, with its triples: as asserted, and with all that RDFS infers.'),
      html('div.member.heading', {}, html('span.grow', {}, classes ? 'Class' : 'Property'),
          html('span.number', {}, 'Asserted'), html('span.number', {}, 'Under rdfs')),
      own,
      html('details.standard', {toggle}, html('summary', {}, 'From RDF, RDFS, OWL and XML Schema'), standard));
  fetchInto(own, 'Reading…', () => level(view, {}, [], 0));
}
