/** @fileoverview Text search. */

import {ask} from '../answers.js';
import {Content, address, count, fetchInto, html, show} from '../dom.js';
import {labelAll} from '../labels.js';
import {brief, quote, render, text} from '../terms.js';

const PAGE = 30;
const ENTITIES = new Map([['&lt;', '<'], ['&gt;', '>'], ['&quot;', '"'], ['&#39;', '\''], ['&amp;', '&']]);

/**
 * @param {string} snippet
 * @return {?Content} Its text, with the matches marked. It is taken apart here rather than parsed as markup.
 */
function marked(snippet) {
  return snippet.split(/<\/?B>/).map((part, at) => {
    const plain = part.replace(/&[#\w]+;/g, (entity) => ENTITIES.get(entity) || entity);
    return at % 2 ? html('mark', {}, plain) : plain;
  });
}

/**
 * @param {string} typed
 * @return {string} A search in Lucene's syntax for all the words, each whole or as a beginning, and the quoted phrases.
 */
function plainly(typed) {
  const parts = typed.toLowerCase().match(/"[^"\\]+"|[\p{L}\p{N}][\p{L}\p{N}\p{M}]*(?:['’._][\p{L}\p{N}]+)*/gu) || [];
  return parts.map((part) => part.startsWith('"') ? `+${part}` : `+(${part} ${part}*)`).join(' ');
}

/**
 * @param {string} words
 * @param {number} offset
 * @return {string} Snippets are made only for the page that is shown.
 */
function query(words, offset) {
  return `PREFIX search: <http://www.openrdf.org/contrib/lucenesail#>
SELECT ?resource ?property ?snippet {
  { SELECT ?resource ?score { ?resource search:matches [ search:query ${quote(words)} ; search:score ?score ] }
    ORDER BY DESC(?score) ?resource LIMIT ${PAGE + 1} OFFSET ${offset} }
  OPTIONAL { ?resource search:matches [ search:query ${quote(words)} ; search:property ?property ; search:snippet ?snippet ] }
} ORDER BY DESC(?score) ?resource`;
}

/**
 * @param {!Element} main
 * @param {!URLSearchParams} parameters
 */
export function searchView(main, parameters) {
  const words = parameters.get('words') || '';
  const offset = Math.max(0, parseInt(parameters.get('offset'), 10) || 0);
  const place = html('div');
  const syntax = parameters.get('syntax') === 'lucene' ? 'lucene' : 'plain';
  const search = syntax === 'lucene' ? words : plainly(words);
  const other = (/** string */ name, /** string */ label) => html('a', {href: address('search', {words, syntax: name})}, label);
  show(main, html('h1', {}, `Search: ${words}`),
      html('p.muted', {}, syntax === 'lucene' ?
          ['With "a phrase", a prefix*, a near spelling~, and AND, OR and NOT. ', other('plain', 'Take it as plain words')] :
          ['Texts that have all these words, or words that begin so. ', other('lucene', 'Take it as Lucene\'s syntax')], '.'),
      place);
  fetchInto(place, 'Searching… The first search of a large store builds its index.', async () => {
    const limits = {keep: Infinity, read: Infinity, signal: undefined};
    const rows = search ? (await ask(query(search, offset), 'simple', limits)).rows : [];
    const matches = rows.map((row) => row.split('\t'));
    const resources = [...new Set(matches.map(([resource]) => resource))];
    const page = (/** string */ label, /** number */ from) =>
      html('a', {href: address('search', {words, syntax, offset: String(Math.max(0, from))})}, label);
    const hits = html('ul.hits', {}, resources.slice(0, PAGE).map((resource) => html('li', {}, render(resource),
        matches.filter(([subject]) => subject === resource).slice(0, 3).map(([, property, snippet]) =>
          html('div', {}, marked(text(snippet)), ' ', html('small.muted', {}, text(brief(property))))))));
    await labelAll(hits);
    return [
      html('p.summary', {role: 'status'}, resources.length > PAGE || offset ?
          `Resources ${offset + 1}–${offset + Math.min(PAGE, resources.length)}, the best first` :
          count(resources.length, 'resource')),
      hits,
      html('p.bar', {}, offset ? page('Previous', offset - PAGE) : null, resources.length > PAGE ? page('Next', offset + PAGE) : null),
    ];
  });
}
