/** @fileoverview The store's graphs, with their sizes. */

import {Content, address, button, count, fetchInto, figure, html, show} from '../dom.js';
import {getJson} from '../server.js';
import {brief, render} from '../terms.js';

/**
 * @param {string} graph
 * @param {string} label
 * @return {?Content} A link to its asserted triples, unless it is a blank node, which SPARQL cannot name.
 */
export function triplesOf(graph, label) {
  const q = `SELECT * { GRAPH ${brief(graph)} { ?subject ?property ?value } }`;
  return graph.startsWith('_:') ? label : html('a', {href: address('query', {q, regime: 'simple'})}, label);
}

/**
 * @param {number} offset
 * @return {!Promise<?Content>}
 */
async function page(offset) {
  const {unnamed, total, graphs} =
      /** @type {{unnamed: number, total: number, graphs: !Array<{term: string, triples: number}>}} */ (
        await getJson('workbench/graphs', {offset: String(offset)}));
  const row = (/** ?Content */ name, /** ?Content */ size) => html('div.member', {}, html('span.grow', {}, name), html('span.number', {}, size));
  const end = offset + graphs.length;
  const more = html('div');
  show(more, end < total ? button(`Show more (${figure(total - end)} left)`, () => void fetchInto(more, 'Counting…', () => page(end))) : null);
  return [
    offset ? null : [
      html('div.member.heading', {}, html('span.grow', {}, count(total, 'named graph')), html('span.number', {}, 'Triples')),
      row(html('i', {}, 'The unnamed graph'), figure(unnamed)),
    ],
    graphs.map(({term, triples}) => row(render(term), triplesOf(term, figure(triples)))),
    more,
  ];
}

/** @param {!Element} main */
export function graphsView(main) {
  const place = html('div.listing');
  show(main, html('h1', {}, 'Graphs'), html('p.muted', {}, 'The asserted triples in each graph, the largest first.'), place);
  fetchInto(place, 'Counting…', () => page(0));
}
