/** @fileoverview Terms, which travel as strings in N-Triples, or as Turtle's bare numbers and booleans. */

import {address, html} from './dom.js';
import {store} from './server.js';

/** @const {string} */
export const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';

const LONGEST_SHOWN = 600;
const ESCAPES = new Map([['t', '\t'], ['n', '\n'], ['r', '\r']]);

/** @const {!WeakMap<!Object, !Map<string, string>>} */
const inverses = new WeakMap();

/** @return {!Map<string, string>} The store's prefixes, by what they stand for. */
function byNamespace() {
  if (!inverses.has(store.prefixes)) {
    inverses.set(store.prefixes, new Map(Object.entries(store.prefixes).reverse().map(([prefix, namespace]) => [namespace, prefix])));
  }
  return inverses.get(store.prefixes);
}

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
 * @return {number} Its value, or NaN if it is no number.
 */
export function numberOf(term) {
  return /^[\d+.-]|XMLSchema#(double|float|decimal|\w*(int|integer|long|short|byte))>$/i.test(term) ? parseFloat(text(term)) : NaN;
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
  const [, namespace, local = ''] = /^<(.*[/#:])([\p{L}\d_][\p{L}\d_-]*)?>$/u.exec(term) || [];
  const prefix = byNamespace().get(namespace);
  return prefix === undefined ? term : `${prefix}:${local}`;
}

/**
 * @param {string} term
 * @return {string} A blank node's label is long, and its end is enough to tell it from others on a page.
 */
export function shortened(term) {
  return term.startsWith('_:') && term.length > 12 ? `_:…${term.slice(-6)}` : term;
}

/**
 * @param {string} term
 * @param {boolean=} quoted Whether a string gets quotation marks, as it needs among other terms.
 * @return {!HTMLElement} A resource as a link to its page here, never to its own IRI; or a literal as text.
 */
export function render(term, quoted = false) {
  if (isResource(term)) {
    const name = text(shortened(brief(term)));
    // A long IRI may break after a slash or a hash, and so need not break in a word.
    const parts = name.split(/(?<=[^/:][/#])/).map((part) => [part, html('wbr')]);
    return html('a.term', {'href': address('resource', {term}), 'title': text(term), 'data-term': term}, parts);
  }
  if (!term.startsWith('"')) {
    const type = /^[tf]/.test(term) ? 'boolean' : /e/i.test(term) ? 'double' : term.includes('.') ? 'decimal' : 'integer';
    return html('span.literal.bare', {'data-type': `xsd:${type}`}, term);
  }
  const form = quoted ? `"${text(term)}"` : text(term);
  const rest = term.slice(term.lastIndexOf('"') + 1);
  const suffix = rest ? html('small', {}, rest.startsWith('@') ? rest : brief(rest.slice(2))) : null;
  if (form.length <= LONGEST_SHOWN) {
    return html('span.literal', {}, html(quoted ? 'span' : 'q', {}, form), suffix);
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
