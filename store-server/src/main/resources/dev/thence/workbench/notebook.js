/** @fileoverview The queries that the browser keeps for a store: the tabs, the history and the saved ones. */

import {button, dialog, html, input, show} from './dom.js';

/** @typedef {{name: string, text: string}} */
let Entry;

const MOST_HISTORY = 50;
const LONGEST_KEPT = 50000;

/**
 * Tabs belong to one window, so that two windows do not write over each other's. A new one starts from the latest.
 * @param {string} list
 * @return {!Array<!Entry>}
 */
function read(list) {
  try {
    const key = `thence:${location.pathname}:${list}`;
    const kept = JSON.parse(window.sessionStorage.getItem(key) || window.localStorage.getItem(key) || '[]');
    return Array.isArray(kept) ? kept.filter((entry) => typeof entry?.name === 'string' && typeof entry.text === 'string') : [];
  } catch (unreadable) {
    return [];
  }
}

/**
 * @param {string} list
 * @param {!Array<!Entry>} entries
 * @return {boolean} Whether the browser had room.
 */
function write(list, entries) {
  try {
    (list === 'tabs' ? [window.sessionStorage, window.localStorage] : [window.localStorage])
        .forEach((storage) => storage.setItem(`thence:${location.pathname}:${list}`, JSON.stringify(entries)));
    return true;
  } catch (full) {
    return false;
  }
}

export class Notebook {
  /** @param {function(string)} open Shows a text in the editor, and runs nothing. */
  constructor(open) {
    /** @const {!HTMLElement} */
    this.element = html('div.bar.tabs');
    /** @private @const {function(string)} */
    this.open_ = open;
    /** @private @const {!Array<!Entry>} */
    this.tabs_ = read('tabs');
    /** @private {number} */
    this.at_ = Math.max(0, this.tabs_.findIndex(({name}) => name === read('current')[0]?.name));
  }

  /** @return {?string} The text of the current tab, if there is one. */
  current() {
    return this.tabs_[this.at_]?.text ?? null;
  }

  /** @param {string} text What the editor holds now. */
  edited(text) {
    if (this.tabs_.length) {
      this.tabs_[this.at_].text = text;
      write('tabs', this.tabs_);
    }
  }

  /**
   * Goes to the tab that has a text, or opens one for it, so that nothing the user has typed is replaced.
   * @param {string} text
   * @param {string=} name
   */
  visit(text, name = 'Query') {
    const known = this.current() === text ? this.at_ : this.tabs_.findIndex((tab) => tab.text === text);
    this.select_(known >= 0 ? known : this.add_(text, name));
  }

  /** @param {string} text A request that has been run. */
  remember(text) {
    if (text.length <= LONGEST_KEPT) {
      const earlier = read('history').filter((entry) => entry.text !== text);
      write('history', [{name: new Date().toLocaleString(), text}, ...earlier].slice(0, MOST_HISTORY));
    }
  }

  /**
   * @param {string} text
   * @param {string} stem
   * @return {number}
   * @private
   */
  add_(text, stem) {
    let name = stem;
    for (let number = 2; this.tabs_.some((tab) => tab.name === name); number++) {
      name = `${stem} ${number}`;
    }
    return this.tabs_.push({name, text}) - 1;
  }

  /**
   * @param {number} at
   * @private
   */
  select_(at) {
    this.at_ = at;
    write('tabs', this.tabs_);
    write('current', [{name: this.tabs_[at].name, text: ''}]);
    const close = (/** number */ index) => {
      this.remember(this.tabs_.splice(index, 1)[0].text);
      this.select_(this.at_ - Number(index < this.at_ || this.at_ === this.tabs_.length));
    };
    show(this.element,
        this.tabs_.map(({name}, index) => html('span.tab', {'aria-current': String(index === at)},
            button(name, () => this.select_(index)),
            this.tabs_.length > 1 ? html('button', {'type': 'button', 'aria-label': `Close ${name}`, 'click': () => close(index)}, '×') : null)),
        button('New tab', () => this.select_(this.add_('', 'Query'))), html('span.grow'),
        button('Save', () => this.save_()),
        button('Saved', () => this.list_('Saved queries', 'saved')),
        button('History', () => this.list_('History', 'history')));
    this.open_(this.tabs_[at].text);
  }

  /** @private */
  save_() {
    const tab = this.tabs_[this.at_];
    const name = input({required: true, autofocus: true, maxlength: 80, value: tab.name.startsWith('Query') ? '' : tab.name});
    const submit = () => {
      const others = read('saved').filter((entry) => entry.name !== name.value);
      if (write('saved', [{name: name.value, text: tab.text}, ...others])) {
        tab.name = name.value;
        this.select_(this.at_);
      } else {
        dialog('Not saved', html('p.error', {}, 'The browser has no room for this query.'));
      }
    };
    dialog('Save in this browser', html('form.bar', {method: 'dialog', submit},
        html('label.field.grow', {}, 'Name. A saved query of the same name is replaced', name), html('button.primary', {}, 'Keep')));
  }

  /**
   * @param {string} title
   * @param {string} list
   * @private
   */
  list_(title, list) {
    const items = read(list).map(({name, text}) => {
      const open = () => {
        box.close();
        this.visit(text, list === 'saved' ? name : undefined);
      };
      const remove = () => {
        write(list, read(list).filter((entry) => entry.name !== name || entry.text !== text));
        item.remove();
      };
      const gist = text.replace(/^\s*(PREFIX|BASE)\b[^>]*>\s*/gim, '').slice(0, 400);
      const item = html('li', {}, html('div.bar', {}, html('b.grow', {}, name), button('Open', open), button('Remove', remove)),
          html('pre', {}, gist));
      return item;
    });
    const box = dialog(title, items.length ? html('ul.hits', {}, items) : html('p.muted', {}, 'Nothing yet.'));
  }
}
