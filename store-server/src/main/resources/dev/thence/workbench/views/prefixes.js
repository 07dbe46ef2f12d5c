/** @fileoverview The store's prefixes, to read and to change. */

import {offerUndo, write} from '../changes.js';
import {Content, breakable, confirmed, fetchInto, figure, html, input, show} from '../dom.js';
import {getJson, store} from '../server.js';
import {requiredIri} from '../terms.js';

const MOST_SHOWN = 1000;

/** @param {!Element} main */
export function prefixesView(main) {
  const place = html('div.listing');
  const fault = html('div');
  const name = input({spellcheck: 'false', placeholder: 'ex', size: 8});
  const iri = input({spellcheck: 'false', placeholder: 'http://example.org/', required: true});

  /** @return {!Promise<!Array<{prefix: string, uri: string}>>} */
  const all = () => getJson('prefixes');
  /** @type {function(string, ?string): !Promise<boolean>} */
  const change = async (prefix, uri) => {
    const receipt = await write({
      title: `Prefix "${prefix}"`,
      method: uri === null ? 'DELETE' : 'POST',
      url: `prefixes?${new URLSearchParams(uri === null ? {prefix} : {prefix, uri})}`,
      success: uri === null ? 'It is removed.' : `It stands for ${uri}`,
    });
    await fetchInto(place, 'Reading…', list);
    return receipt?.state === 'done';
  };
  const remove = async (/** string */ prefix, /** string */ uri) => {
    if (await change(prefix, null)) {
      offerUndo(`The prefix ${prefix}: is removed.`, () => void change(prefix, uri));
    }
  };
  /** @return {!Promise<?Content>} */
  const list = async () => {
    const prefixes = await all();
    return [
      prefixes.slice(0, MOST_SHOWN).map(({prefix, uri}) => html('div.member', {},
          html('b.term.prefix', {}, `${prefix}:`), html('span.term.grow', {}, breakable(uri)),
          store.readOnly ? null : html('button', {'type': 'button', 'aria-label': `Remove ${prefix}:`, 'click': () => remove(prefix, uri)}, 'Remove'))),
      prefixes.length > MOST_SHOWN ? html('p.muted', {}, `And ${figure(prefixes.length - MOST_SHOWN)} more, which /prefixes lists.`) : null,
    ];
  };
  const set = async () => {
    if (!name.value.trim()) {
      throw new Error('Give the prefix a name. For the empty one, type a colon.');
    }
    const prefix = name.value.trim().replace(/:$/, '');
    const uri = requiredIri(iri.value);
    const old = (await all()).find((each) => each.prefix === prefix && each.uri !== uri);
    (old ? confirmed(`Replace the prefix "${prefix}"?`, `It stands for ${old.uri} now.`, 'Replace it') : Promise.resolve(true))
        .then((wanted) => wanted && change(prefix, uri));
    return null;
  };
  const submit = (/** !Event */ event) => {
    event.preventDefault();
    fetchInto(fault, null, set);
  };
  show(main, html('h1', {}, 'Prefixes'),
      html('p.muted', {}, 'Queries may use these without declaring them, and rdf:, rdfs:, owl: and xsd: too.'),
      store.readOnly ? null : html('form.bar.entry', {submit},
          html('label.field', {}, 'Prefix', name), html('label.field.grow', {}, 'IRI', iri), html('button.primary', {}, 'Set')),
      fault, place);
  fetchInto(place, 'Reading…', list);
}
