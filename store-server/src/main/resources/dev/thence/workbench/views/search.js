/** @fileoverview Finding resources by their names, labels and other texts. */

import {Content, address, count, fetchInto, html, show} from '../dom.js';
import {getJson} from '../server.js';
import {render} from '../terms.js';

/** @typedef {{term: string, types: !Array<string>, texts: !Array<{property: string, snippet: string}>}} */
let Hit;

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
 * @param {!Hit} hit
 * @return {!HTMLElement}
 */
function item({term, types, texts}) {
  return html('li', {}, render(term),
      types.length ? html('small.muted', {}, '· ', types.map((type, at) => [at ? ', ' : '', render(type, true)])) : null,
      texts.map(({property, snippet}) => html('div', {}, marked(snippet), ' ', html('small.muted', {}, render(property, true)))));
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
  const other = (/** string */ name, /** string */ label) => html('a', {href: address('search', {words, syntax: name})}, label);
  show(main, html('h1', {}, `Search: ${words}`),
      html('p.muted', {}, syntax === 'lucene' ?
          ['Texts only, with "a phrase", a prefix*, a near spelling~, and AND, OR and NOT. ', other('plain', 'Take it as plain words')] :
          ['Names, and then labels and other texts, that have all these words or words that begin so. ', other('lucene', 'Search only the texts, in Lucene\'s syntax')], '.'),
      place);
  fetchInto(place, 'Searching… The first search of a large store builds its index.', async () => {
    const {hits, more} = /** @type {{hits: !Array<!Hit>, more: boolean}} */ (
        await getJson('workbench/search', {words, offset: String(offset), [syntax]: ''}));
    const page = (/** string */ label, /** number */ from) =>
      html('a', {href: address('search', {words, syntax, offset: String(Math.max(0, from))})}, label);
    return [
      html('p.summary', {role: 'status'}, more || offset ? `Resources ${offset + 1}–${offset + hits.length}, the best first` : count(hits.length, 'resource')),
      html('ul.hits', {}, hits.map(item)),
      html('p.bar', {}, offset ? page('Previous', offset - PAGE) : null, more ? page('Next', offset + PAGE) : null),
    ];
  });
}
