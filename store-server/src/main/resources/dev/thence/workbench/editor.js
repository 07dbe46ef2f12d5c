/** @fileoverview The SPARQL editor: YASGUI's, with completions from this store and from nowhere else. */

import {html} from './dom.js';
import {getJson, store} from './server.js';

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

export class Editor {
  /**
   * @param {string} label
   * @param {boolean} isSparql Whether the editor may judge the syntax by itself.
   */
  constructor(label, isSparql) {
    /** @const {!HTMLElement} */
    this.element = html(isSparql ? 'div.editor' : 'div.editor.lenient');
    /** @type {function()} */
    this.onRun = () => {};
    /** @type {function()} */
    this.onChange = () => {};
    /** @private {?{clear: function()}} */
    this.note_ = null;
    /** @private @const {!Yasgui.Yasqe} */
    this.yasqe_ = new Yasqe(this.element, {
      value: '',
      syntaxErrorCheck: isSparql,
      ...(isSparql ? {} : {autocompleters: []}),
      editorHeight: 'auto',
      viewportMargin: 200,
      screenReaderLabel: label,
      persistenceId: null,
      consumeShareLink: null,
      createShareableLink: null,
      showQueryButton: false,
      resizeable: false,
      // Tab is left to the browser, so that the keyboard can leave the editor.
      extraKeys: {'Ctrl-Enter': () => this.onRun(), 'Cmd-Enter': () => this.onRun(), 'Tab': false, 'Shift-Tab': false},
    });
    this.yasqe_.on('change', () => this.onChange());
  }

  /** @param {string} text What to show, now that the editor is on the page. */
  open(text) {
    if (text !== this.raw()) {
      const listener = this.onChange;
      this.onChange = () => {};
      this.yasqe_.setValue(text);
      this.yasqe_.clearHistory();
      this.onChange = listener;
    }
    this.mark(null);
    this.yasqe_.refresh();
  }

  /** @param {?string} error Shown under the line that it names, if it names one. Null takes the last away. */
  mark(error) {
    this.note_?.clear();
    const [, line, column = '1'] = /\bline (\d+)(?:, column (\d+))?/.exec(error || '') || [];
    this.note_ = null;
    if (line) {
      const at = Math.min(Number(line), this.yasqe_.lineCount()) - 1;
      this.note_ = this.yasqe_.addLineWidget(at, html('div.fault', {}, error));
      this.yasqe_.setCursor(at, Number(column) - 1);
    }
  }

  focus() {
    this.yasqe_.focus();
  }

  /** @return {string} The text as it is. */
  raw() {
    return this.yasqe_.getValue();
  }

  /** @return {string} The text without its comments, IRIs and strings. */
  words() {
    return this.raw().replace(/<[^<>\s]*>|("""|''')[^]*?\1|"(\\.|[^"\n])*"|'(\\.|[^'\n])*'|(?<!\\)#.*/g, ' ');
  }

  /** @return {string} The text, after declaring those of the store's prefixes that it uses. */
  text() {
    const declared = this.yasqe_.getPrefixesFromQuery();
    const used = new Set(this.words().match(/[\w-]*:/g) || []);
    for (const [prefix, namespace] of Object.entries(store.prefixes)) {
      if (used.has(`${prefix}:`) && !Object.keys(declared).includes(prefix)) {
        this.yasqe_.addPrefixes({[prefix]: namespace});
      }
    }
    return this.yasqe_.getValue();
  }

  /**
   * @return {!Array<string>} Its keywords after the prologue, in capitals.
   * @private
   */
  keywords_() {
    const bare = this.words().replace(/[?$@][\p{L}\p{N}_-]+|[\p{L}\p{N}_.-]*:(\\.|[\p{L}\p{N}_.:%-])*/gu, ' ');
    return (bare.toUpperCase().match(/[A-Z]+/g) || []).filter((/** string */ word) => word !== 'PREFIX' && word !== 'BASE');
  }

  /** @return {boolean} */
  isUpdate() {
    return /^(INSERT|DELETE|WITH|LOAD|CLEAR|DROP|CREATE|ADD|MOVE|COPY)$/.test(this.keywords_()[0] || '');
  }

  /** @return {(string|undefined)} The first keyword by which it may remove triples. */
  removal() {
    return this.keywords_().find((word) => /^(DELETE|DROP|CLEAR|MOVE|COPY)$/.test(word));
  }

  /** @return {boolean} */
  givesTriples() {
    return ['CONSTRUCT', 'DESCRIBE'].includes(this.keywords_()[0]);
  }
}
