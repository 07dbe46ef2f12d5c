/** @fileoverview The page of one resource. */

import {Content, address, breakable, count, fetchInto, figure, html} from '../dom.js';
import {Group, drawing} from '../drawing.js';
import {mapOfResource} from '../geometries.js';
import {triplesOf} from './graphs.js';
import {labelOf} from '../labels.js';
import {why} from '../proof.js';
import {Report, byShape} from '../results.js';
import {regime} from '../regime.js';
import {getJson, store} from '../server.js';
import {brief, nameOf, render, text} from '../terms.js';

/**
 * @typedef {{outgoing: !Array<!Group>, incoming: !Array<!Group>, uses: number, holds: number,
 *     suggested: !Array<{property: string, domain: string}>}}
 */
let Description;

const FIRST_SHOWN = 8;

/**
 * @param {string} label
 * @param {string} pattern
 * @return {?Content} A link to a query, unless the pattern has a blank node, which SPARQL cannot name.
 */
function inQuery(label, pattern) {
  return /(^| )_:/.test(pattern) ?
      label :
      html('a', {href: address('query', {q: `SELECT * { ${pattern} }`})}, label);
}

/**
 * @param {string} resource
 * @param {!Group} group
 * @param {boolean} outgoing
 * @return {!HTMLElement}
 */
function row(resource, group, outgoing) {
  const triple = (/** string */ other) => outgoing ? [resource, group.property, other] : [other, group.property, resource];
  const items = group.values.map(({term, asserted}) => html(asserted ? 'li' : 'li.inferred', {},
      render(term),
      asserted ? null : [' ', html('span.tag.inferred', {}, 'inferred'), ' ', why(triple(term))]));
  const rest = items.slice(FIRST_SHOWN);
  const all = inQuery(`${figure(group.count)} in all`, triple('?value').map(brief).join(' '));
  return html('tr', {}, html('th', {scope: 'row'}, render(group.property)), html('td', {},
      html('ul.values', {}, items.slice(0, FIRST_SHOWN)),
      rest.length ? html('details', {}, html('summary', {}, `${rest.length} more`), html('ul.values', {}, rest)) : null,
      group.count > items.length ? all : null));
}

/**
 * @param {string} title
 * @param {!Array<!HTMLElement>} rows
 * @return {?Content}
 */
function section(title, rows) {
  return rows.length ? [html('h2', {}, title), html('table.facts', {}, html('tbody', {}, rows))] : null;
}

/**
 * @param {!Array<{property: string, domain: string}>} suggested
 * @return {!Array<!HTMLElement>} A row for each class.
 */
function suggestions(suggested) {
  return [...new Set(suggested.map(({domain}) => domain))].map((type) => html('tr', {},
      html('th', {scope: 'row'}, 'as ', render(type)),
      html('td', {}, suggested.filter(({domain}) => domain === type).map(({property}, at) => [at ? ', ' : '', render(property, true)]))));
}

/**
 * @param {!Element} main
 * @param {!URLSearchParams} parameters
 */
export function resourceView(main, parameters) {
  const term = parameters.get('term') || '';
  fetchInto(main, 'Reading…', async () => {
    const {outgoing, incoming, uses, holds, suggested} =
        /** @type {!Description} */ (await getJson('workbench/resource', {term, regime: regime()}));
    const label = await labelOf(term);
    const report = /** @type {?Report} */ (store.hasShapes ? await getJson('workbench/shapes', {term}) : null);
    return [
      html('h1', {}, breakable(label || (term.startsWith('_:') ? 'A blank node' : nameOf(term, '')))),
      html('p.muted.term', {}, breakable(text(term))),
      holds ? html('p', {}, 'A named graph, which holds ', triplesOf(term, count(holds, 'triple')), '.') : null,
      outgoing.length + incoming.length + holds ? null : html('p', {}, `Under ${regime()}, no triple ${uses ? 'is about' : 'mentions'} this.`),
      uses ? html('p', {}, 'The property of ', inQuery(count(uses, 'triple'), `?subject ${brief(term)} ?object`), '.') : null,
      report?.groups.length ? [html('h2', {}, `What the shapes find under ${report.regime}: ${report.totals}`), byShape(report)] : null,
      await mapOfResource(term, outgoing),
      await drawing(term, incoming, outgoing),
      section(`What is said of it under ${regime()}`, outgoing.map((/** !Group */ group) => row(term, group, true))),
      section('What points to it', incoming.map((/** !Group */ group) => row(term, group, false))),
      section('Properties that its classes suggest, and it lacks', suggestions(suggested)),
    ];
  });
}
