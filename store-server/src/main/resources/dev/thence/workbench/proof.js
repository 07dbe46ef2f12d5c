/** @fileoverview Why an inferred triple holds. */

import {dialog, fetchInto, html} from './dom.js';
import {regime} from './regime.js';
import {sentence, verb} from './sentences.js';
import {getJson} from './server.js';
import {brief, render} from './terms.js';

/** @typedef {{type: string, value: ?, datatype: (string|undefined)}} */
export let Term;

/** @typedef {{subject: !Term, predicate: !Term, object: !Term}} */
let Triple;

/**
 * @typedef {{triple: !Triple, rule: string, graphs: !Array<?Term>, premises: !Array<?>, repeated: (boolean|undefined),
 *     annotations: (!Array<!Triple>|undefined), moreAnnotations: (boolean|undefined)}}
 */
export let Step;

const REIFIES = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#reifies>';

/** Steps below this depth are closed at first. */
const OPEN_DEPTH = 4;

/** The properties by which a blank node spells out a list or a class. That node is shown as what it spells. */
const SPELLING = new RegExp('^(rdf:(first|rest)|owl:(onProperty|onClass|someValuesFrom|allValuesFrom|hasValue|max(Qualified)?Cardinality|' +
    'intersectionOf|unionOf|oneOf|complementOf))$');

/**
 * @param {!Term} term As SPARQL's JSON results have it.
 * @return {string}
 */
export function written(term) {
  if (term.type === 'bnode' && term.value === 'anything') {
    return '<anything>';
  }
  if (term.type === 'triple') {
    return `<<( ${termsOf(term.value).join(' ')} )>>`;
  }
  if (term.type !== 'literal') {
    return term.type === 'uri' ? `<${term.value}>` : `_:${term.value}`;
  }
  const language = /** @type {!Object<string>} */ (term)['xml:lang'];
  const direction = /** @type {!Object<string>} */ (term)['its:dir'];
  return JSON.stringify(term.value) + (language ? `@${language}${direction ? `--${direction}` : ''}` : term.datatype ? `^^<${term.datatype}>` : '');
}

/**
 * @param {!Array<string>} triple
 * @return {boolean} Whether it is only a part of a list or of a class expression.
 */
export function isSpelling([subject, property]) {
  return subject.startsWith('_:') && SPELLING.test(brief(property));
}

/**
 * @param {!Array<string>} triple
 * @return {!HTMLElement} The triple as a sentence.
 */
export function statement([subject, property, object]) {
  const words = verb(property);
  const part = (/** string */ term) => term === '<anything>' ? html('i', {}, 'anything') : render(term, true);
  return html('span.triple', {}, part(subject), ' ', words ? html('span', {title: brief(property)}, words) : html('span.verb', {}, part(property)), ' ', part(object));
}

/**
 * @param {!Triple} triple
 * @return {!Array<string>}
 */
function termsOf(triple) {
  return [triple.subject, triple.predicate, triple.object].map(written);
}

/**
 * @param {!Step} step
 * @return {!Array<!HTMLElement>} A line for each reifier of a stated triple, with what is said of it.
 */
function annotationsOf({annotations = [], moreAnnotations}) {
  const lines = [];
  for (const [reifier, property, object] of annotations.map(termsOf)) {
    if (property === REIFIES) {
      lines.push(html('div.muted.annotation', {}, 'Annotated', reifier.startsWith('_:') ? null : [' as ', render(reifier, true)]));
    } else {
      lines[lines.length - 1].append(' · ', render(property, true), ' ', render(object, true));
    }
  }
  return moreAnnotations ? [...lines, html('div.muted', {}, 'It has more annotations.')] : lines;
}

/**
 * @param {!Step} step
 * @param {number} depth
 * @return {!HTMLElement}
 */
function tree(step, depth) {
  const {rule, graphs, repeated} = step;
  const asserted = rule === 'asserted';
  const places = graphs.map((graph, at) => [at ? ', ' : 'Stated in ', graph ? render(written(graph), true) : 'the unnamed graph']);
  const premises = step.premises.filter((premise) => premise.rule !== 'asserted' || !isSpelling(termsOf(premise.triple)));
  const below = html('ul', {}, premises.map((premise) => tree(premise, depth + 1)));
  return html('li', {}, statement(termsOf(step.triple)),
      html('div.muted', {}, asserted ? places : [sentence(rule), repeated ? ' See above. ' : ' ', html('span.tag.inferred', {}, rule)]),
      annotationsOf(step),
      !premises.length ? null : depth % OPEN_DEPTH ? below : html('details', {}, html('summary', {}, 'The steps to this'), below));
}

/**
 * @param {!Array<string>} triple
 * @return {!HTMLElement} A button that opens the proof.
 */
export function why(triple) {
  const click = () => {
    const place = html('div');
    dialog(`Why this holds under ${regime()}`, place);
    fetchInto(place, 'Finding a proof…', async () => {
      const {holds, proof} = /** @type {{holds: boolean, proof: !Step}} */ (
          await getJson('explain', {triple: triple.join(' '), regime: regime() === 'rdf' ? 'rdfs' : regime()}));
      return holds ? html('ul.proof', {}, tree(proof, 1)) : html('p', {}, 'It no longer does: the store has changed.');
    });
  };
  return html('button.why', {type: 'button', click}, 'Why?');
}

/**
 * @param {!Array<!Step>} proofs
 * @return {!HTMLElement} A button that opens proofs which are at hand.
 */
export function proofButton(proofs) {
  return html('button.why', {type: 'button', click: () => dialog('Why this holds', html('ul.proof', {}, proofs.map((proof) => tree(proof, 1))))}, 'Why?');
}
