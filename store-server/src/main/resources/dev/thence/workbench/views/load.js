/** @fileoverview Loading files. */

import {write} from '../changes.js';
import {address, fetchInto, html, input, show} from '../dom.js';
import {store} from '../server.js';
import {requiredIri} from '../terms.js';

/** @param {!Element} main */
export function loadView(main) {
  const files = input({type: 'file', multiple: true, required: true});
  const graph = input({type: 'text', placeholder: 'ex:graph, or http://example.org/graph', spellcheck: 'false'});
  const fault = html('div');
  const load = async () => {
    const url = graph.value.trim() ? `store?${new URLSearchParams({graph: requiredIri(graph.value)})}` : 'store';
    const chosen = Array.from(/** @type {!FileList} */ (files.files));
    const body = new FormData();
    // The type that a browser guesses is often wrong. The server tells the syntax by name and content.
    chosen.forEach((file) => body.append('file', file.slice(0, file.size, 'application/octet-stream'), file.name));
    const next = [' ', html('a', {href: address('classes')}, 'See the classes'), ', or ', html('a', {href: address('findings')}, 'check the data'), '.'];
    const title = `Load of ${chosen[0].name}${chosen.length > 1 ? ` and ${chosen.length - 1} more` : ''}`;
    write({title, subject: url, method: 'POST', url, body, next}).then((receipt) => {
      // A second load would add each blank node again.
      if (receipt?.state === 'done' && files.files[0] === chosen[0]) {
        files.value = '';
      }
    });
    return null;
  };
  const submit = (/** !Event */ event) => {
    event.preventDefault();
    fetchInto(fault, null, load);
  };
  show(main, html('h1', {}, 'Load files'),
      html('p.muted', {}, 'Turtle, N-Triples, N-Quads, TriG, RDF/XML or JSON-LD, compressed or not. ',
          'The files load together: if one has an error, the store stays as it was.'),
      store.readOnly ? html('p.error', {}, 'This server is read-only.') : html('form.upload', {submit},
          html('label.field', {}, 'Files', files),
          html('label.field', {}, 'Named graph to load them into (optional)', graph),
          html('button.primary', {}, 'Load')),
      fault);
}
