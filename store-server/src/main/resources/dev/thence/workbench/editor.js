/** @fileoverview The SPARQL editor: YASGUI's, with completions from this store and from nowhere else. */

import {html} from './dom.js';
import {getJson, store} from './server.js';

const FIRST_QUERY = `SELECT ?class (COUNT(?thing) AS ?instances)
WHERE { ?thing a ?class }
GROUP BY ?class
HAVING (!STRSTARTS(STR(?class), "http://www.w3.org/"))
ORDER BY DESC(?instances)`;

const Yasqe = Yasgui.Yasqe;
Yasqe.defaults.autocompleters = ['variables'];
Yasqe.forkAutocompleter('prefixes', {
  name: 'store-prefixes',
  bulk: false,
  persistenceId: null,
  get: (/** ? */ editor, /** !Yasgui.Token */ token) => Object.entries(store.prefixes)
      .map(([prefix, namespace]) => `${prefix}: <${namespace}>`)
      .filter((line) => line.startsWith((token.autocompletionString || token.string).trim())),
});
for (const [kind, view] of [['class', 'classes'], ['property', 'properties']]) {
  Yasqe.forkAutocompleter(kind, {
    name: `store-${view}`,
    autoShow: true,
    get: (/** ? */ editor, /** !Yasgui.Token */ token) => token.autocompletionString ?
        getJson(`workbench/${view}`, {complete: token.autocompletionString}).catch(() => []) :
        [],
  });
}

/** One editor serves all views, so that a query stays as the user moves among them. */
export class Editor {
  constructor() {
    /** @const {!HTMLElement} */
    this.element = html('div.editor');
    /** @type {function()} */
    this.onRun = () => {};
    /** @private @const {!Yasgui.Yasqe} */
    this.yasqe_ = new Yasqe(this.element, {
      value: FIRST_QUERY,
      editorHeight: 'auto',
      viewportMargin: 200,
      screenReaderLabel: 'SPARQL query',
      persistenceId: null,
      consumeShareLink: null,
      createShareableLink: null,
      showQueryButton: false,
      resizeable: false,
      // Tab is left to the browser, so that the keyboard can leave the editor.
      extraKeys: {'Ctrl-Enter': () => this.onRun(), 'Cmd-Enter': () => this.onRun(), 'Tab': false, 'Shift-Tab': false},
    });
  }

  /** @param {?string} text What to show, now that the editor is on the page. Null keeps what it has. */
  open(text) {
    if (text !== null) {
      this.yasqe_.setValue(text);
    }
    this.yasqe_.refresh();
  }

  /** @return {string} The text, after declaring those of the store's prefixes that it uses. */
  text() {
    const declared = this.yasqe_.getPrefixesFromQuery();
    const words = this.yasqe_.getValueWithoutComments().replace(/<[^<>\s]*>|"[^"\n]*"|'[^'\n]*'/g, ' ');
    const used = new Set(words.match(/[\w-]*:/g) || []);
    for (const [prefix, namespace] of Object.entries(store.prefixes)) {
      if (used.has(`${prefix}:`) && !Object.keys(declared).includes(prefix)) {
        this.yasqe_.addPrefixes({[prefix]: namespace});
      }
    }
    return this.yasqe_.getValue();
  }

  /** @return {boolean} */
  isUpdate() {
    return this.yasqe_.getQueryMode() === 'update';
  }

  /** @return {boolean} */
  givesTriples() {
    return ['CONSTRUCT', 'DESCRIBE'].includes(this.yasqe_.getQueryType() || '');
  }
}
