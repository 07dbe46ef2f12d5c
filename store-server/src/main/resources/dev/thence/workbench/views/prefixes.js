/** @fileoverview The store's prefixes, to read and to change. */

import {Content, button, fetchInto, figure, html, input, show} from '../dom.js';
import {getJson, refresh, send, store} from '../server.js';

const MOST_SHOWN = 1000;

/** @param {!Element} main */
export function prefixesView(main) {
  const place = html('div.listing');
  const outcome = html('div');
  const name = input({spellcheck: 'false', placeholder: 'ex', size: 8});
  const iri = input({spellcheck: 'false', placeholder: 'http://example.org/', required: true});
  const change = (/** string */ method, /** !Object<string> */ parameters) => void fetchInto(outcome, 'Saving…', async () => {
    await send(method, `prefixes?${new URLSearchParams(parameters)}`);
    await refresh();
    await fetchInto(place, 'Reading…', list);
    return null;
  });
  /** @return {!Promise<?Content>} */
  const list = async () => {
    const /** !Array<{prefix: string, uri: string}> */ all = await getJson('prefixes');
    return [
      all.slice(0, MOST_SHOWN).map(({prefix, uri}) => html('div.member', {},
          html('b.term.prefix', {}, `${prefix}:`), html('span.term.grow', {}, uri),
          store.readOnly ? null : button('Remove', () => change('DELETE', {prefix})))),
      all.length > MOST_SHOWN ? html('p.muted', {}, `And ${figure(all.length - MOST_SHOWN)} more, which /prefixes lists.`) : null,
    ];
  };
  const submit = (/** !Event */ event) => {
    event.preventDefault();
    change('POST', {prefix: name.value.trim(), uri: iri.value.trim()});
  };
  show(main, html('h1', {}, 'Prefixes'),
      html('p.muted', {}, 'Queries may use these without declaring them, and rdf:, rdfs:, owl: and xsd: too.'),
      store.readOnly ? null : html('form.bar.entry', {submit},
          html('label.field', {}, 'Prefix', name), html('label.field.grow', {}, 'IRI', iri), html('button.primary', {}, 'Set')),
      outcome, place);
  fetchInto(place, 'Reading…', list);
}
