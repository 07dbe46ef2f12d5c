/** @fileoverview An editor for the store's own rules. */

import {address, fetchInto, html} from '../dom.js';
import {Draft} from '../draft.js';
import {store} from '../server.js';

const EXAMPLE = 'PREFIX : <http://example.org/>\nRULE { ?x :grandparent ?z } WHERE { ?x :parent ?y . ?y :parent ?z }';

/** @param {!Element} main */
export function rulesView(main) {
  fetchInto(main, 'Reading…', async () => [
    html('h1', {}, 'Rules'),
    html('p.muted', {}, `The regime "rules" adds what these conclude to ${store.maintained}. Every commit keeps it up to date, and `,
        html('a', {href: address('compare')}, 'comparing the regimes'), ' shows what it adds.'),
    await new Draft('rules', () => {}).open(null),
    html('h2', {}, 'An example'), html('pre', {}, EXAMPLE),
  ]);
}
