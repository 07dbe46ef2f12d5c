/** @fileoverview Editing a text that the store holds, such as its rules. Nobody's version is replaced without being seen. */

import {offerUndo, write} from './changes.js';
import {Content, button, confirmed, fetchInto, figure, html, show} from './dom.js';
import {Editor} from './editor.js';
import {keep, kept, watch} from './keeper.js';
import {send, store} from './server.js';

/** @typedef {{text: string, tag: string}} */
let Version;

const MOST_LINES = 200;

/**
 * @param {string} before
 * @param {string} after
 * @return {!HTMLElement} The lines that only one of them has.
 */
function difference(before, after) {
  /** @type {function(string, string, string, string): !Array<!HTMLElement>} */
  const only = (text, other, kind, sign) => {
    const others = new Set(other.split('\n'));
    const lines = text.split('\n').filter((line) => line.trim() && !others.has(line));
    const rest = lines.length > MOST_LINES ? [`and ${figure(lines.length - MOST_LINES)} more`] : [];
    return [...lines.slice(0, MOST_LINES), ...rest].map((line) => html(kind, {}, `${sign} ${line}\n`));
  };
  const lines = [...only(before, after, 'del', '−'), ...only(after, before, 'ins', '+')];
  return lines.length ? html('pre.difference', {}, lines) : html('p.muted', {}, 'The lines are the same. Their order or the options differ.');
}

export class Draft {
  /**
   * @param {string} name Either 'rules' or 'shapes', which is also its route.
   * @param {function()} applied Is called once the store has a new version.
   */
  constructor(name, applied) {
    /** @private @const {string} */
    this.name_ = name;
    /** @private @const {string} */
    this.title_ = name[0].toUpperCase() + name.slice(1);
    /** @private @const {function()} */
    this.applied_ = applied;
    /** @private @const {!Editor} */
    this.editor_ = new Editor(this.title_, false);
    /** @private @const {!HTMLElement} */
    this.state_ = html('div', {role: 'status'});
    /** @private @const {!HTMLElement} */
    this.conflict_ = html('div');
    /** @private {!Version} The store's version that the user's text started from. */
    this.base_ = {text: '', tag: ''};
    /** @type {function(): !Object<string>} Gives the parameters that go with the text. */
    this.options = () => ({});
    /** @private {string} */
    this.baseOptions_ = '';
  }

  /**
   * @return {!Promise<!Version>}
   * @private
   */
  async current_() {
    const reply = await send('GET', this.name_);
    return {text: (await reply.text()).replace(/\r\n?/g, '\n'), tag: String(reply.headers.get('ETag')).replace(/^W\//, '')};
  }

  /**
   * @param {?Content} controls They stand beside the button.
   * @return {!Promise<?Content>}
   */
  async open(controls) {
    const current = await this.current_();
    this.baseOptions_ = JSON.stringify(this.options());
    const showKept = (/** !Version */ otherwise) => {
      const draft = kept(`draft:${this.name_}`);
      this.base_ = draft && draft.text !== otherwise.text ? draft.base : otherwise;
      this.editor_.open(draft?.text ?? otherwise.text);
      this.showState();
    };
    requestAnimationFrame(() => showKept(current));
    watch('draft', (changed) => changed === `draft:${this.name_}` ? void this.current_().then(showKept, () => null) : null);
    this.editor_.onRun = () => void this.apply_();
    this.editor_.onChange = () => this.keep_();
    return [
      this.editor_.element,
      store.readOnly ?
          html('p.notice', {}, 'This server is read-only.') :
          html('div.bar', {}, html('button.primary', {type: 'button', click: () => this.apply_()}, 'Apply'), controls),
      this.state_, this.conflict_,
    ];
  }

  /** @private */
  keep_() {
    const text = this.editor_.raw();
    keep(`draft:${this.name_}`, text === this.base_.text ? null : {text, base: this.base_});
    this.showState();
  }

  showState() {
    const edited = this.editor_.raw() !== this.base_.text || JSON.stringify(this.options()) !== this.baseOptions_;
    show(this.state_, edited ?
        html('p.notice', {}, 'These changes have not been applied. ', button('Discard them', () => this.discard_())) :
        this.base_.text.trim() ? html('p.done', {}, `The ${this.name_} are in force.`) : html('p.muted', {}, `The store has no ${this.name_}.`));
  }

  /** @private */
  discard_() {
    const draft = {text: this.editor_.raw(), base: this.base_};
    const take = (/** string */ text, /** !Version */ base) => {
      this.base_ = base;
      this.editor_.open(text);
      this.keep_();
    };
    fetchInto(this.conflict_, 'Reading…', async () => {
      const current = await this.current_();
      take(current.text, current);
      offerUndo(`Your changes to the ${this.name_} are discarded.`, () => take(draft.text, draft.base));
      return null;
    });
  }

  /** @private */
  async apply_() {
    const text = this.editor_.raw();
    const options = this.options();
    const removing = !text.trim();
    if (removing && this.base_.text.trim() && !await confirmed(`Remove the ${this.name_}?`, 'All that follows from them goes too.', 'Remove')) {
      return;
    }
    const receipt = await write({
      title: this.title_,
      method: removing ? 'DELETE' : 'PUT',
      url: `${this.name_}?${new URLSearchParams(options)}`,
      body: removing ? undefined : text,
      headers: {'If-Match': this.base_.tag},
      success: removing ? 'The store has none now.' : 'The store has taken them.',
    });
    this.editor_.mark(receipt?.status === 400 ? receipt.message : null);
    if (receipt?.state === 'done' || receipt?.status === 412) {
      fetchInto(this.conflict_, 'Reading…', async () => {
        const current = await this.current_();
        if (receipt.state !== 'done') {
          return this.showConflict_(current);
        }
        // Someone else may have written since. The old tag then stays, and the next attempt shows their version.
        this.base_ = current.text === (removing ? '' : text) ? {text, tag: current.tag} : {text, tag: this.base_.tag};
        this.baseOptions_ = JSON.stringify(options);
        // The user may have come back to this view meanwhile, and gone on typing in another editor.
        const typed = kept(`draft:${this.name_}`)?.text ?? text;
        keep(`draft:${this.name_}`, typed === text ? null : {text: typed, base: this.base_});
        this.showState();
        this.applied_();
        return null;
      });
    }
  }

  /**
   * @param {!Version} theirs
   * @return {?Content}
   * @private
   */
  showConflict_(theirs) {
    const replace = () => {
      this.base_ = theirs;
      this.keep_();
      this.apply_();
    };
    return [
      html('p.error', {role: 'alert'}, `Someone else has changed the ${this.name_} since you began. This is what they did:`),
      difference(this.base_.text, theirs.text),
      html('p.muted', {}, 'Copy what you want to keep of it into your text, and then replace theirs.'),
      html('div.bar', {}, button('Replace theirs with mine', replace)),
    ];
  }
}
