/**
 * @fileoverview The parts of YASGUI's editor that the workbench uses.
 * @externs
 */

/** @const */
const Yasgui = {};

/** @typedef {{string: string, autocompletionString: (string|undefined)}} */
Yasgui.Token;

Yasgui.Yasqe = class {
  /**
   * @param {!Element} parent
   * @param {!Object} settings
   */
  constructor(parent, settings) {}

  /**
   * @param {string} from
   * @param {!Object} changes
   */
  static forkAutocompleter(from, changes) {}

  /** @return {string} */
  getValue() {}

  /** @return {number} */
  lineCount() {}

  /**
   * @param {string} event
   * @param {function()} listener
   */
  on(event, listener) {}

  /**
   * @param {number} line
   * @param {!Element} widget
   * @return {{clear: function()}}
   */
  addLineWidget(line, widget) {}

  /**
   * @param {number} line
   * @param {number} column
   */
  setCursor(line, column) {}

  clearHistory() {}

  /** @param {string} text */
  setValue(text) {}

  focus() {}

  /** @return {!Object<string>} */
  getPrefixesFromQuery() {}

  /** @param {!Object<string>} prefixes */
  addPrefixes(prefixes) {}

  refresh() {}
};

/** @type {{autocompleters: !Array<string>}} */
Yasgui.Yasqe.defaults;
