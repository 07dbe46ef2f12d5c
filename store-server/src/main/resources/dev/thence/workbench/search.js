/** @fileoverview Text search. */

import {ask} from './answers.js';
import {Content, address, count, fetchInto, html, show} from './dom.js';
import {quote, render, text} from './terms.js';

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
  show(main, html('h1', {}, `Search: ${words}`),
      html('p.muted', {}, 'Try "a phrase", a prefix*, a near spelling~, or AND, OR and NOT.'), place);
  fetchInto(place, 'Searching… The first search of a large store builds its index.', async () => {
    const {rows} = await ask(query(words, offset), 'simple', {keep: Infinity, read: Infinity, signal: undefined});
    const matches = rows.map((row) => row.split('\t'));
    const resources = [...new Set(matches.map(([resource]) => resource))];
    const page = (/** string */ label, /** number */ from) =>
      html('a', {href: address('search', {words, offset: String(Math.max(0, from))})}, label);
    return [
      html('p.summary', {role: 'status'}, resources.length > PAGE || offset ?
          `Resources ${offset + 1}–${offset + Math.min(PAGE, resources.length)}, the best first` :
          count(resources.length, 'resource')),
      html('ul.hits', {}, resources.slice(0, PAGE).map((resource) => html('li', {}, render(resource),
          matches.filter(([subject]) => subject === resource).slice(0, 3).map(([, property, snippet]) =>
            html('div', {}, marked(text(snippet)), ' ', html('small', {}, render(property))))))),
      html('p.bar', {}, offset ? page('Previous', offset - PAGE) : null, resources.length > PAGE ? page('Next', offset + PAGE) : null),
    ];
  });
}
