/** @fileoverview Terms, which travel as strings in N-Triples, or as Turtle's bare numbers and booleans. */

import {address, breakable, html, show} from './dom.js';
import {knownLabel, labelOf} from './labels.js';
import {store} from './server.js';

/** @const {string} */
export const TYPE = '<http://www.w3.org/1999/02/22-rdf-syntax-ns#type>';

const LONGEST_SHOWN = 600;
const ESCAPES = new Map([['t', '\t'], ['n', '\n'], ['r', '\r']]);
const LOCAL_NAME = /^([\p{L}\d_]([\p{L}\d_.-]*[\p{L}\d_-])?)?$/u;

/** Written bare, these are taken for the schemes of IRIs, unless the store has such a prefix. */
const SCHEME = /^(urn|mailto|tag|tel|file|did|doi|info|geo):|^[a-z][\w+.-]*:\/\//i;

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
  return (term.startsWith('<') && !term.startsWith('<<')) || term.startsWith('_:');
}

/**
 * @param {string} term
 * @return {!Array<string>} The subject, predicate and object of a triple term. Any other term has none.
 */
export function partsOf(term) {
  return /^<<\( (\S+) (\S+) (.+) \)>>$/s.exec(term)?.slice(1) ?? [];
}

/**
 * @param {string} term
 * @return {string} An IRI's text, or a literal's lexical form.
 */
export function text(term) {
  if (!/^("|<(?!<))/.test(term)) {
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
 * @return {string} The term as a person would write it, with the longest of the store's prefixes that fits.
 */
export function brief(term) {
  if (term.startsWith('<<')) {
    return `<<( ${partsOf(term).map(brief).join(' ')} )>>`;
  }
  const iri = term.startsWith('<') ? text(term) : '';
  for (let end = iri.length; end > 0 && !/[/#:]/.test(iri.charAt(end)); end--) {
    const prefix = byNamespace().get(iri.slice(0, end));
    if (prefix !== undefined && LOCAL_NAME.test(iri.slice(end))) {
      return `${prefix}:${iri.slice(end)}`;
    }
  }
  return term;
}

/**
 * Reads an IRI as a query would have it: in angle brackets, or as a prefixed name. An evident IRI needs no brackets.
 * @param {string} typed
 * @return {?string} Null if it is none of these.
 */
export function iriOf(typed) {
  const given = typed.trim();
  const [, prefix, local] = /^([\p{L}\d_.-]*):(?!\/\/)(\S*)$/u.exec(given) || [];
  if (Object.keys(store.prefixes).includes(prefix)) {
    return store.prefixes[prefix] + local.replace(/\\(.)/g, '$1');
  }
  return /^<([^\s<>]+)>$/.exec(given)?.[1] ?? (SCHEME.test(given) && !/[\s<>]/.test(given) ? given : null);
}

/**
 * @param {string} typed
 * @return {string} As iriOf, but it throws an error that says what to write.
 */
export function requiredIri(typed) {
  const iri = iriOf(typed);
  if (iri === null) {
    throw new Error(`"${typed.trim()}" is not an absolute IRI, nor a name with one of the store's prefixes. An IRI may go between < and >.`);
  }
  return iri;
}

/**
 * @param {string} term
 * @return {string} A blank node's label is long, and its end is enough to tell it from others on a page.
 */
function shortened(term) {
  return term.startsWith('_:') && term.length > 12 ? `_:…${term.slice(-6)}` : term;
}

/**
 * @param {string} term
 * @param {string} label
 * @return {boolean} Whether the label says more than the IRI does.
 */
function tells(term, label) {
  const letters = (/** string */ words) => words.replace(/[\s_-]/g, '').toLowerCase();
  return label !== '' && letters(label) !== letters(localName(term));
}

/**
 * @param {string} name
 * @return {boolean} Whether it has a number, and no word.
 */
function isCode(name) {
  return /\d/.test(name) && !/\p{Ll}{3}/u.test(name.replace(/[\da-f-]{8,}/g, ''));
}

/**
 * @param {string} term
 * @param {string} label
 * @return {boolean} Whether the label is to stand for it: it is a blank node, or its name is a code such as RO_0002418.
 */
function goesByLabel(term, label) {
  return tells(term, label) && (term.startsWith('_:') || isCode(localName(term)));
}

/**
 * @param {string} term A resource.
 * @param {string} label Empty if it has none.
 * @return {string} The one short name by which it is shown.
 */
export function nameOf(term, label) {
  if (goesByLabel(term, label)) {
    return label;
  }
  return term.startsWith('_:') ? shortened(term) : brief(term) === term ? localName(term) : brief(term);
}

/**
 * @param {string} term
 * @param {boolean} short Whether an IRI with no prefix goes by its local name.
 * @param {boolean} both Whether it shows both its label and its name.
 * @return {!HTMLElement} It gets its label as soon as that is known.
 */
export function renderResource(term, short, both) {
  const link = html('a.term', {'href': address('resource', {term}), 'title': text(term)});
  const beside = html('span.label');
  const fill = (/** string */ label) => {
    const written = short ? nameOf(term, '') : text(shortened(brief(term)));
    const labelled = goesByLabel(term, label);
    link.classList.toggle('term', !labelled);
    beside.classList.toggle('term', labelled);
    show(link, labelled ? label : breakable(written));
    show(beside, !both || term.startsWith('_:') || !tells(term, label) ? null : [' ', labelled ? breakable(written) : label]);
  };
  fill(knownLabel(term) ?? '');
  labelOf(term).then(fill);
  return html('span.name', {}, link, beside);
}

/**
 * @param {string} term
 * @param {boolean=} quoted Whether it stands among other terms. A string then gets quotation marks, and a resource one name.
 * @return {!HTMLElement} A resource as a link to its page here, never to its own IRI; or a literal as text.
 */
export function render(term, quoted = false) {
  if (isResource(term)) {
    return renderResource(term, quoted, !quoted);
  }
  if (term.startsWith('<<')) {
    return html('span.triple-term', {'title': 'A triple that is spoken of, and need not hold'}, '«', partsOf(term).map((part) => [' ', render(part, true)]), ' »');
  }
  if (!term.startsWith('"')) {
    const type = /^[tf]/.test(term) ? 'boolean' : /e/i.test(term) ? 'double' : term.includes('.') ? 'decimal' : 'integer';
    return html('span.literal.bare', {'data-type': `xsd:${type}`}, term);
  }
  const form = quoted ? `"${text(term)}"` : text(term);
  const rest = term.slice(term.lastIndexOf('"') + 1);
  const suffix = rest ? html('small', {}, rest.startsWith('@') ? rest : brief(rest.slice(2))) : null;
  if (form.length <= LONGEST_SHOWN) {
    return html('span.literal', {}, html(quoted ? 'span' : 'q', {'dir': /--(ltr|rtl)$/.exec(rest)?.[1] ?? 'auto'}, form), suffix);
  }
  return html('details.literal', {}, html('summary', {}, `${form.slice(0, LONGEST_SHOWN / 4)}…`), form, suffix);
}

/**
 * @param {string} string
 * @return {string} A string in SPARQL or N-Triples. SPARQL undoes \u escapes first, so none must seem to be there.
 */
export function quote(string) {
  return JSON.stringify(string).replace(/\\\\([uU])/g, (all, letter) => `\\\\\\u00${letter === 'u' ? 75 : 55}`);
}
