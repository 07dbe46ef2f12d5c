/** @fileoverview The queries that the browser keeps for a store: the tabs, the history and the saved ones. */

import {offerUndo, write} from './changes.js';
import {button, dialog, html, input, show} from './dom.js';
import {keep, kept, keptNames, newKey, ofEarlierStores, ofWindow, watch} from './keeper.js';
import {send, store} from './server.js';

/** @typedef {{name: string, text: string}} */
let Entry;

/**
 * A tab is answered if its text, as it stands, has been run to its end. Only then may it run again without being asked.
 * @typedef {{name: string, text: string, made: number, answered: (boolean|undefined)}}
 */
let Tab;

const MOST_HISTORY = 50;
const LONGEST_IN_HISTORY = 50000;

/**
 * @param {?} entry
 * @return {boolean}
 */
function isEntry(entry) {
  return typeof entry?.name === 'string' && typeof entry.text === 'string';
}

/**
 * @param {string} list
 * @return {!Array<!Entry>}
 */
function entries(list) {
  return Array.isArray(kept(list)) ? kept(list).filter(isEntry) : [];
}

/**
 * @param {?string} id
 * @return {?Tab}
 */
function tabOf(id) {
  return isEntry(kept(`tab:${id}`)) ? kept(`tab:${id}`) : null;
}

/** @return {!Array<string>} The oldest comes first. */
function tabIds() {
  return keptNames('tab:').filter(tabOf).sort((a, b) => tabOf(a).made - tabOf(b).made);
}

/** @param {string} text A request that has been run, or closed. */
export function remember(text) {
  if (text.trim() && text.length <= LONGEST_IN_HISTORY) {
    const earlier = entries('history').filter((entry) => entry.text !== text);
    keep('history', [{name: new Date().toLocaleString(), text}, ...earlier].slice(0, MOST_HISTORY));
  }
}

export class Notebook {
  /** @param {function(string, boolean)} open Shows a text in the editor, and is told whether that is to get the focus. */
  constructor(open) {
    /** @const {!HTMLElement} */
    this.element = html('div.bar.tabs');
    /** @type {string} The current tab's. */
    this.id = '';
    /** @private @const {function(string, boolean)} */
    this.open_ = open;
    /** @private {!Tab} It stays in this window even if another closes it. */
    this.tab_ = {name: '', text: '', made: 0, answered: false};
    watch('notebook', (name) => {
      const theirs = name === `tab:${this.id}` ? tabOf(this.id) : null;
      const edited = theirs !== null && theirs.text !== this.tab_.text;
      this.tab_ = theirs || this.tab_;
      if (edited) {
        this.open_(this.tab_.text, false);
      }
      this.draw_();
    });
  }

  /** @return {boolean} */
  isAnswered() {
    return Boolean(this.tab_.answered);
  }

  /**
   * @param {string} text What the editor holds now.
   * @param {boolean} answered
   */
  note(text, answered) {
    this.tab_ = {name: this.tab_.name, made: this.tab_.made, text, answered};
    keep(`tab:${this.id}`, this.tab_);
  }

  /**
   * @param {?string} id Null for the one that this window had last, or else the newest.
   * @return {boolean} Whether there is such a tab.
   */
  resume(id) {
    const found = (id === null ? [ofWindow('tab'), ...tabIds().reverse()] : [id]).find(tabOf);
    if (found) {
      this.select_(found, false);
    }
    return Boolean(found);
  }

  /**
   * Goes to a tab that has a text, or opens one for it, so that nothing the user has typed is replaced.
   * @param {string} text
   * @param {string=} stem
   */
  visit(text, stem = 'Query') {
    this.select_(tabIds().find((id) => tabOf(id).text === text) ?? this.add_(text, stem), false);
  }

  /**
   * @param {string} text
   * @param {string} stem
   * @return {string}
   * @private
   */
  add_(text, stem) {
    const taken = tabIds().map((id) => tabOf(id).name);
    let name = stem;
    for (let number = 2; taken.includes(name); number++) {
      name = `${stem} ${number}`;
    }
    const id = newKey().slice(0, 12);
    keep(`tab:${id}`, {name, text, made: Date.now()});
    return id;
  }

  /**
   * @param {string} id
   * @param {boolean} focus
   * @private
   */
  select_(id, focus) {
    this.tab_ = tabOf(id) || this.tab_;
    this.id = ofWindow('tab', id);
    this.draw_();
    this.open_(this.tab_.text, focus);
  }

  /**
   * @param {string} id
   * @private
   */
  close_(id) {
    const tab = tabOf(id) || this.tab_;
    const place = tabIds().indexOf(id);
    keep(`tab:${id}`, null);
    remember(tab.text);
    const left = tabIds();
    this.select_(id === this.id ? left[Math.max(0, Math.min(place, left.length - 1))] ?? this.add_('', 'Query') : this.id, true);
    if (tab.text.trim()) {
      offerUndo(`The tab ${tab.name} is closed.`, () => {
        keep(`tab:${id}`, tab);
        this.select_(id, true);
      });
    }
  }

  /** @private */
  draw_() {
    const ids = [...new Set([...tabIds(), this.id])];
    /** @type {function(string): !HTMLElement} */
    const tab = (id) => {
      const {name} = tabOf(id) || this.tab_;
      return html('span.tab', {'aria-current': String(id === this.id)}, button(name, () => this.select_(id, true)),
          ids.length > 1 ? html('button', {'type': 'button', 'aria-label': `Close ${name}`, 'click': () => this.close_(id)}, '×') : null);
    };
    show(this.element, ids.map(tab), button('New tab', () => this.select_(this.add_('', 'Query'), true)), html('span.grow'),
        button('Save', () => this.save_()),
        button('Saved', () => this.list_('Saved queries', 'saved')),
        button('History', () => this.list_('History', 'history')));
  }

  /** @private */
  save_() {
    const name = input({required: true, autofocus: true, maxlength: 80, value: this.tab_.name.startsWith('Query') ? '' : this.tab_.name});
    const submit = () => {
      const replaced = entries('saved').find((entry) => entry.name === name.value && entry.text !== this.tab_.text);
      const put = (/** !Entry */ entry) => keep('saved', [entry, ...entries('saved').filter((other) => other.name !== entry.name)]);
      put({name: name.value, text: this.tab_.text});
      this.tab_.name = name.value;
      this.note(this.tab_.text, this.isAnswered());
      this.draw_();
      if (replaced) {
        offerUndo(`The saved query ${replaced.name} is replaced.`, () => void put(/** @type {!Entry} */ (replaced)));
      }
    };
    const share = async () => {
      if (!name.reportValidity()) {
        return;
      }
      box.close();
      const chosen = name.value.trim().replace(/\s+/g, '-');
      const text = this.tab_.text;
      const replaced = (await ofStore()).find((entry) => entry.name === chosen);
      const put = (/** string */ body) => write({title: 'Named query', subject: chosen, method: 'PUT', url: `queries/${encodeURIComponent(chosen)}`, body,
        success: `It is saved in the store as ${chosen}.`});
      const receipt = await put(text);
      if (receipt && receipt.state === 'done' && replaced && replaced.text !== text) {
        offerUndo(`The store\u2019s query ${chosen} is replaced.`, () => void put(/** @type {!Entry} */ (replaced).text));
      }
    };
    const box = dialog('Save in this browser, or in the store', html('form.bar', {method: 'dialog', submit},
        html('label.field.grow', {}, 'Name', name), html('button.primary', {}, 'Keep'), store.readOnly ? null : button('Share in the store', () => void share())));
  }

  /**
   * @param {string} title
   * @param {string} list
   * @private
   */
  list_(title, list) {
    /** @type {function(!Entry, boolean): !HTMLElement} */
    const item = (entry, own) => {
      const open = () => {
        box.close();
        this.visit(entry.text, list === 'saved' ? entry.name : undefined);
      };
      let removed = false;
      const toggle = button('Remove', () => {
        const others = entries(list).filter(({name, text}) => name !== entry.name || text !== entry.text);
        removed = !removed;
        keep(list, removed ? others : [entry, ...others]);
        show(toggle, removed ? 'Undo' : 'Remove');
        row.classList.toggle('removed', removed);
      });
      const gist = entry.text.replace(/^\s*(PREFIX|BASE)\b[^>]*>\s*/gim, '').slice(0, 400);
      const row = html('li', {}, html('div.bar', {}, html('b.grow', {}, entry.name), button('Open', open), own ? toggle : null), html('pre', {}, gist));
      return row;
    };
    const items = entries(list).map((entry) => item(entry, true));
    const earlier = list === 'saved' ? ofEarlierStores().filter(isEntry).map((entry) => item(entry, false)) : [];
    const shared = html('div');
    const box = dialog(title, items.length ? html('ul.hits', {}, items) : html('p.muted', {}, 'Nothing yet.'), shared,
        earlier.length ? html('details', {}, html('summary', {}, 'From other stores that had this address'), html('ul.hits', {}, earlier)) : null);
    if (list === 'saved') {
      ofStore().then((named) => named.length && show(shared, html('h3', {}, 'In the store'), html('ul.hits', {}, named.map((entry) => item(entry, false)))),
          () => show(shared, html('p.muted', {}, 'The store\u2019s own queries cannot be fetched just now.')));
    }
  }
}

/** @return {!Promise<!Array<!Entry>>} The store's own named queries. */
async function ofStore() {
  const texts = /** @type {!Object<string>} */ (await (await send('GET', 'queries')).json());
  return Object.keys(texts).map((name) => ({name, text: texts[name]}));
}
