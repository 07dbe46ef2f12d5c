/** @fileoverview The store's own shapes: an editor, and their results. */

import {Content, fetchInto, html, input} from '../dom.js';
import {Draft} from '../draft.js';
import {REGIMES} from '../regime.js';
import {Report, byShape} from '../results.js';
import {getJson, send, store} from '../server.js';

const EXAMPLE = `PREFIX sh: <http://www.w3.org/ns/shacl#>
PREFIX : <http://example.org/>
:PersonShape sh:targetClass :Person ; sh:property [ sh:path :name ; sh:minCount 1 ] .`;

/**
 * @param {!Report} report
 * @return {?Content}
 */
function results(report) {
  if (!store.hasShapes) {
    return [html('h2', {}, 'An example'), html('pre', {}, EXAMPLE)];
  }
  return [html('h2', {}, 'Results'), report.groups.length ?
      [html('p.error', {}, `Under ${report.regime}, the data does not conform: ${report.totals}.`), byShape(report)] :
      html('p.done', {}, `Under ${report.regime}, the data conforms.`)];
}

/**
 * @param {!Report} report
 * @param {function()} applied
 * @return {!Promise<?Content>}
 */
function form(report, applied) {
  const draft = new Draft('shapes', applied);
  const change = () => draft.showState();
  const enforce = input({type: 'checkbox', checked: report.enforced, change});
  const regime = /** @type {!HTMLSelectElement} */ (
      html('select', {change}, REGIMES.map(({name}) => html('option', {selected: name === report.regime}, name))));
  draft.options = () => ({regime: regime.value, graph: report.graph, enforce: `${enforce.checked}`});
  return draft.open([html('label', {}, 'The shapes see ', regime), html('label', {}, enforce, ' Refuse commits that add a violation')]);
}

/** @param {!Element} main */
export function shapesView(main) {
  fetchInto(main, 'Reading…', async () => {
    const /** !Report */ report = await getJson('workbench/shapes');
    const place = html('div', {}, results(report));
    const again = () => void fetchInto(place, 'Reading…', async () => results(await getJson('workbench/shapes')));
    return [
      html('h1', {}, 'Shapes'),
      html('p.muted', {}, report.rdf4j ?
          'These are the triples of RDF4J\'s shape graph. Change them as you would any other graph.' :
          'SHACL shapes, in Turtle. Every commit keeps their results up to date.'),
      report.rdf4j ? html('pre', {}, await (await send('GET', 'shapes')).text()) : await form(report, again),
      place,
    ];
  });
}
