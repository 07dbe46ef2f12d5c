/** @fileoverview Why an inferred triple holds. */

import {dialog, fetchInto, html} from './dom.js';
import {getJson} from './server.js';
import {render, renderTriple} from './terms.js';

/** @typedef {{type: string, value: string, datatype: (string|undefined)}} */
export let Term;

/** @typedef {{triple: {subject: !Term, predicate: !Term, object: !Term}, rule: string, graphs: !Array<?Term>, premises: !Array<?>}} */
export let Step;

const MEANINGS = new Map(Object.entries({
  rdfD2: 'whatever is used as a predicate is a property',
  rdfs1: 'a recognised datatype is a datatype',
  rdfs2: 'a subject is in its property\'s domain',
  rdfs3: 'an object is in its property\'s range',
  rdfs4a: 'every subject is a resource',
  rdfs4b: 'every object is a resource',
  rdfs5: 'sub-properties chain',
  rdfs6: 'a property is its own sub-property',
  rdfs7: 'what holds for a property holds for those above it',
  rdfs8: 'every class is under rdfs:Resource',
  rdfs9: 'an instance of a class is one of those above it',
  rdfs10: 'a class is its own subclass',
  rdfs11: 'subclasses chain',
  rdfs12: 'a membership property is under rdfs:member',
  rdfs13: 'every datatype is under rdfs:Literal',
  'eq-': 'OWL: names of one thing stand for each other',
  'prp-': 'OWL: by what the ontology says of a property',
  'cls-': 'OWL: by the definition of a class',
  'cax-': 'OWL: by how two classes are related',
  'scm-': 'OWL: what follows within the ontology',
  absent: 'nothing matches this, as the rule demands',
  axiom: 'part of RDF or RDFS itself',
}));

/**
 * @param {!Term} term As SPARQL's JSON results have it.
 * @return {string}
 */
export function written(term) {
  if (term.type === 'bnode' && term.value === 'anything') {
    return '<anything>';
  }
  if (term.type !== 'literal') {
    return term.type === 'uri' ? `<${term.value}>` : `_:${term.value}`;
  }
  const language = /** @type {!Object<string>} */ (term)['xml:lang'];
  return JSON.stringify(term.value) + (language ? `@${language}` : term.datatype ? `^^<${term.datatype}>` : '');
}

/**
 * @param {!Step} step
 * @return {!HTMLElement}
 */
function tree({triple, rule, graphs, premises}) {
  const places = graphs.map((graph, at) => [at ? ', ' : 'in ', graph ? render(written(graph)) : 'the unnamed graph']);
  return html('li', {},
      renderTriple([triple.subject, triple.predicate, triple.object].map(written)),
      html('div.muted', {}, html(premises.length ? 'span.tag.inferred' : 'span.tag', {}, rule), ' ', MEANINGS.get(rule) || MEANINGS.get(rule.replace(/-.*/, '-')) || places),
      premises.length ? html('ul', {}, premises.map(tree)) : null);
}

/**
 * @param {!Array<string>} triple
 * @return {!HTMLElement} A button that opens the proof.
 */
export function why(triple) {
  const click = () => {
    const place = html('div');
    dialog('Why this holds', place);
    fetchInto(place, 'Finding a proof…', async () => {
      const {holds, proof} = /** @type {{holds: boolean, proof: !Step}} */ (
          await getJson('explain', {triple: triple.join(' ')}));
      return holds ? html('ul.proof', {}, tree(proof)) : html('p', {}, 'It no longer does: the store has changed.');
    });
  };
  return html('button.why', {type: 'button', click}, 'Why?');
}

/**
 * @param {!Array<!Step>} proofs
 * @return {!HTMLElement} A button that opens proofs which are at hand.
 */
export function proofButton(proofs) {
  return html('button.why', {type: 'button', click: () => dialog('Why this holds', html('ul.proof', {}, proofs.map(tree)))}, 'Why?');
}
