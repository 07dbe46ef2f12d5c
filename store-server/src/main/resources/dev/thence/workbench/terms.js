/** @fileoverview Terms, which travel as strings in N-Triples, or as Turtle's bare numbers and booleans. */

import {address, html} from './dom.js';
import {store} from './server.js';

/** @const {string} */
export const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';

const LONGEST_SHOWN = 600;
const ESCAPES = new Map([['t', '\t'], ['n', '\n'], ['r', '\r']]);

/**
 * @param {string} term
 * @return {boolean}
 */
export function isResource(term) {
  return term.startsWith('<') || term.startsWith('_:');
}

/**
 * @param {string} term
 * @return {string} An IRI's text, or a literal's lexical form.
 */
export function text(term) {
  if (!/^["<]/.test(term)) {
    return term;
  }
  return term.slice(1, term.lastIndexOf(term.startsWith('<') ? '>' : '"')).replace(/\\(u.{4}|.)/g, (all, code) =>
    code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : ESCAPES.get(code) || code);
}

/**
 * @param {string} term
 * @return {string} The last part of an IRI.
 */
export function localName(term) {
  return text(term).replace(/^.*[/#](?=.)/, '');
}

/**
 * @param {string} term
 * @return {string} The term as a person would write it, with the store's prefixes.
 */
export function brief(term) {
  const prefixed = term.startsWith('<') && Object.entries(store.prefixes).find(([, namespace]) =>
    term.startsWith(namespace, 1) && /^([\p{L}\d_][\p{L}\d_-]*)?>$/u.test(term.slice(namespace.length + 1)));
  return prefixed ? `${prefixed[0]}:${term.slice(prefixed[1].length + 1, -1)}` : term;
}

/**
 * @param {string} term
 * @param {boolean=} quoted Whether a string gets quotation marks, as it needs among other terms.
 * @return {!HTMLElement} A resource as a link to its page here, never to its own IRI; or a literal as text.
 */
export function render(term, quoted = false) {
  if (isResource(term)) {
    const name = brief(term);
    return html('a.term', {href: address('resource', {term}), title: text(term)}, name === term ? text(term) : name);
  }
  const form = quoted && term.startsWith('"') ? `"${text(term)}"` : text(term);
  const rest = term.startsWith('"') ? term.slice(term.lastIndexOf('"') + 1) : '';
  const suffix = rest ? html('small', {}, rest.startsWith('@') ? rest : brief(rest.slice(2))) : null;
  if (form.length <= LONGEST_SHOWN) {
    return html('span.literal', {}, form, suffix);
  }
  return html('details.literal', {}, html('summary', {}, `${form.slice(0, LONGEST_SHOWN / 4)}…`), form, suffix);
}

/**
 * @param {!Array<string>} triple
 * @return {!HTMLElement}
 */
export function renderTriple(triple) {
  return html('span.triple', {}, triple.map((term) => [render(term, true), ' ']));
}

/**
 * @param {string} term
 * @param {(string|undefined)} label
 * @return {?HTMLElement} A resource's label, unless its IRI says the same.
 */
export function renderLabel(term, label) {
  const letters = (/** string */ words) => words.replace(/[\s_-]/g, '').toLowerCase();
  return label && letters(label) !== letters(localName(term)) ? html('span.label', {}, ` ${label}`) : null;
}

/**
 * @param {string} string
 * @return {string} A string in SPARQL or N-Triples. SPARQL undoes \u escapes first, so none must seem to be there.
 */
export function quote(string) {
  return JSON.stringify(string).replace(/\\\\([uU])/g, (all, letter) => `\\\\\\u00${letter === 'u' ? 75 : 55}`);
}
