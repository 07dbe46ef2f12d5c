/** @fileoverview Adds their labels to resources that are on the page already. */

import {show} from './dom.js';
import {getJson} from './server.js';
import {renderLabel} from './terms.js';

/** So many terms go in one request, and a longer one is left out, so that the address stays within limits. */
const BATCH = 60;
const LONGEST = 1000;

/**
 * @param {!Element} link
 * @param {string} term
 * @param {string} label
 */
function apply(link, term, label) {
  const added = renderLabel(term, label);
  if (term.startsWith('_:')) {
    show(link, `[${label}]`);
  } else if (added) {
    link.after(added);
  }
}

/** @param {!Element} place Its resources do without labels if the server gives none. */
export async function labelAll(place) {
  const links = Array.from(place.querySelectorAll('a[data-term]'));
  const terms = [...new Set(links.map((link) => link.getAttribute('data-term')))].filter((term) => term.length < LONGEST);
  for (let at = 0; at < terms.length && place.contains(links[0]); at += BATCH) {
    const asked = terms.slice(at, at + BATCH).map((term) => ['term', term]);
    const /** !Array<{term: string, label: (string|undefined)}> */ found = await getJson('workbench/labels', asked).catch(() => []);
    const labels = new Map(found.map(({term, label}) => [term, label]));
    for (const link of links) {
      const term = link.getAttribute('data-term');
      if (labels.get(term)) {
        apply(link, term, labels.get(term));
      }
    }
  }
}
