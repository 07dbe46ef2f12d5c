/** @fileoverview Loading files. */

import {address, count, fetchInto, html, input, show} from '../dom.js';
import {refresh, store, upload} from '../server.js';

/** @param {!Element} main */
export function loadView(main) {
  const files = input({type: 'file', multiple: true, required: true});
  const graph = input({type: 'text', placeholder: 'http://example.org/graph', spellcheck: 'false'});
  const outcome = html('div');
  const submit = (/** !Event */ event) => {
    event.preventDefault();
    const form = new FormData();
    // The type that a browser guesses is often wrong. The server tells the syntax by name and content.
    Array.from(/** @type {!FileList} */ (files.files)).forEach((file) =>
      form.append('file', file.slice(0, file.size, 'application/octet-stream'), file.name));
    const bar = html('progress', {'max': 1, 'value': 0, 'aria-label': 'Progress'});
    const stage = html('span', {}, ' Sending…');
    const progress = (/** number */ sent, /** number */ total) => {
      bar.setAttribute('value', sent / total);
      show(stage, sent < total ? ` Sending… ${Math.floor(100 * sent / total)}%` : ' Parsing and inferring…');
      if (sent === total) {
        bar.removeAttribute('value');
      }
    };
    fetchInto(outcome, [bar, stage], async () => {
      const before = store.asserted;
      const name = graph.value.trim();
      const reply = await upload(name ? `store?${new URLSearchParams({graph: name})}` : 'store', form, progress);
      await refresh();
      const warning = reply.headers.get('Thence-Warning');
      return [warning ? html('p.notice', {}, warning) : null, html('p.done', {role: 'status'}, `Loaded ${count(store.asserted - before, 'new triple')}. `,
          html('a', {href: address('classes')}, 'See the classes'), ', or ',
          html('a', {href: address('findings')}, 'check the data'), '.')];
    });
  };
  show(main, html('h1', {}, 'Load files'),
      html('p.muted', {}, 'Turtle, N-Triples, N-Quads, TriG, RDF/XML or JSON-LD, compressed or not. ',
          'The files load together: if one has an error, the store stays as it was.'),
      store.readOnly ? html('p.error', {}, 'This server is read-only.') : html('form.upload', {submit},
          html('label.field', {}, 'Files', files),
          html('label.field', {}, 'Named graph to load them into (optional)', graph),
          html('button.primary', {}, 'Load')),
      outcome);
}
