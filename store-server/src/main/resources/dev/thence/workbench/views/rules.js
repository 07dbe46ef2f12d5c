/** @fileoverview An editor for the store's own rules. */

import {address, confirmed, fetchInto, html, show} from '../dom.js';
import {Editor} from '../editor.js';
import {refresh, send, store} from '../server.js';

const EXAMPLE = 'PREFIX : <http://example.org/>\nRULE { ?x :grandparent ?z } WHERE { ?x :parent ?y . ?y :parent ?z }';

/**
 * What the user has typed and not applied. It outlives a visit to another view.
 * @type {?string}
 */
let draft = null;

/** @param {!Element} main */
export function rulesView(main) {
  const outcome = html('div');
  const editor = new Editor('Rules', false);
  const apply = async () => {
    const text = editor.raw();
    if (!text.trim() && store.hasRules && !await confirmed('Remove the rules?', 'All that follows from them goes too.', 'Remove')) {
      return;
    }
    editor.mark(null);
    fetchInto(outcome, 'Inferring…', async () => {
      await send('PUT', 'rules', text).catch((/** ? */ failure) => {
        editor.mark(failure.message);
        throw new Error(`The store keeps the rules that it had. ${failure.message}`);
      });
      draft = null;
      await refresh();
      return html('p.done', {role: 'status'}, store.hasRules ?
          ['The rules are in force. ', html('a', {href: address('compare')}, 'Compare'), ' shows what they add.'] :
          'The store has no rules now.');
    });
  };
  fetchInto(main, 'Reading…', async () => {
    const text = draft ?? await (await send('GET', 'rules')).text();
    requestAnimationFrame(() => {
      editor.open(text);
      editor.onRun = () => void apply();
      editor.onChange = () => {
        draft = editor.raw();
      };
    });
    show(outcome, draft === null ? null : html('p.notice', {}, 'These changes have not been applied.'));
    return [
      html('h1', {}, 'Rules'),
      html('p.muted', {}, `The regime "rules" adds what these conclude to ${store.maintained}. Every commit keeps it up to date.`),
      editor.element,
      store.readOnly ? html('p.notice', {}, 'This server is read-only.') : html('button.primary', {type: 'button', click: apply}, 'Apply'),
      outcome,
      html('h2', {}, 'An example'), html('pre', {}, EXAMPLE),
    ];
  });
}
