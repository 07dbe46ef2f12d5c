/** @fileoverview Rows of terms, a page at a time, which the user can sort and filter. */

import {ask} from './answers.js';
import {fetchInto, figure, html, input, show} from './dom.js';
import {knownLabel, labelOf} from './labels.js';
import {brief, isResource, quote, render, text} from './terms.js';

const PAGE = 50;

/** Longer strings are sorted by so many characters on the server, and by the rest here. */
const LONGEST_SENT = 100;

/**
 * @param {!Array<string>} terms Distinct ones. An empty one is unbound.
 * @return {!Promise<!Array<string>>} In the order of ORDER BY. The server orders the literals, as only it knows all their values.
 */
async function inOrder(terms) {
  const byText = (/** string */ a, /** string */ b) => text(a) < text(b) ? -1 : Number(text(a) > text(b));
  const startingWith = (/** string */ start) => terms.filter((term) => term.startsWith(start) && isResource(term) === (start !== '<<')).sort(byText);
  const literals = terms.filter((term) => term && !isResource(term) && !term.startsWith('<<')).sort(byText);
  const written = literals.map((term, at) => {
    const rest = term.slice(term.lastIndexOf('"') + 1);
    const form = rest.startsWith('^') ? text(term) : Array.from(text(term)).slice(0, LONGEST_SENT).join('');
    return `(${at} ${term.startsWith('"') ? quote(form) + rest : term})`;
  });
  const query = `SELECT ?at { VALUES (?at ?term) { ${written.join(' ')} } } ORDER BY ?term ?at`;
  const places = literals.length > 1 ? (await ask(query, 'simple', {keep: Infinity, read: Infinity, signal: undefined})).rows : written.map(() => '0');
  return [...terms.filter((term) => !term), ...startingWith('_:'), ...startingWith('<'), ...places.map((at) => literals[Number(at)]), ...startingWith('<<')];
}

/**
 * @param {string} term
 * @return {string} All that the user can read in its cell, in lower case.
 */
function shown(term) {
  return (isResource(term) ? `${text(brief(term))} ${knownLabel(term) || ''}` : text(term)).toLowerCase();
}

export class Table {
  /**
   * @param {!Array<string>} columns
   * @param {!Array<string>} lines Terms with tabs between.
   */
  constructor(columns, lines) {
    /** @const {!Array<string>} */
    this.columns = columns;
    /** @private {!Array<!Array<string>>} */
    this.rows_ = lines.map((line) => line.split('\t'));
    /** @private {!Array<!Array<string>>} Those that pass the filter. */
    this.kept_ = this.rows_;
    /** @private {number} */
    this.first_ = 0;
    /** @private {boolean} */
    this.sorted_ = false;
    /** @private @const {!HTMLElement} */
    this.body_ = html('tbody');
    /** @private @const {!HTMLElement} */
    this.range_ = html('span.muted', {role: 'status'});
    /** @private @const {!HTMLElement} */
    this.work_ = html('span');
    /** @private @const {!Array<!HTMLElement>} */
    this.turners_ = [-PAGE, PAGE].map((step) =>
      html('button.repeats', {type: 'button', click: () => this.turnTo_(this.first_ + step)}, step < 0 ? 'Previous' : 'Next'));
    /** @private @const {!HTMLInputElement} */
    this.filter_ = input({'type': 'search', 'aria-label': 'Filter the rows', 'placeholder': 'Filter the rows', 'input': () => this.filterWithLabels_()});
    /** @private @const {!Array<!HTMLElement>} */
    this.heads_ = columns.map((name, at) =>
      html('th', {scope: 'col'}, html('button.repeats', {type: 'button', click: () => this.sortBy_(at)}, name)));
    /** @const {!HTMLElement} */
    this.element = html('div.answer', {},
        html('div.bar.pager', {}, lines.length > 5 ? [this.filter_, lines.length > PAGE ? this.turners_ : null, this.range_] : null, this.work_),
        html('div.scroll', {tabindex: 0}, html('table', {}, html('thead', {}, html('tr', {}, this.heads_)), this.body_)));
    this.turnTo_(0);
  }

  /** @return {?Array<!Array<string>>} The rows as they are shown, if the user has filtered or sorted them. */
  rearranged() {
    return this.sorted_ || this.kept_.length < this.rows_.length ? this.kept_ : null;
  }

  /**
   * @param {number} row
   * @private
   */
  turnTo_(row) {
    const total = this.kept_.length;
    this.first_ = row === 0 || (row > 0 && row < total) ? row : this.first_;
    const end = Math.min(this.first_ + PAGE, total);
    show(this.body_, this.kept_.slice(this.first_, end).map((terms) =>
      html('tr', {}, terms.map((term) => html('td', {}, term ? render(term) : null)))));
    show(this.range_, total ? `Rows ${figure(this.first_ + 1)}–${figure(end)} of ${figure(total)}` : 'No row matches');
    // A button that was really disabled would drop the keyboard's focus.
    this.turners_[0].setAttribute('aria-disabled', this.first_ === 0);
    this.turners_[1].setAttribute('aria-disabled', end === total);
  }

  /** @private */
  narrow_() {
    const wanted = this.filter_.value.trim().toLowerCase();
    this.kept_ = wanted ? this.rows_.filter((terms) => terms.some((term) => shown(term).includes(wanted))) : this.rows_;
    this.turnTo_(0);
  }

  /** @private */
  filterWithLabels_() {
    const unlabelled = new Set(this.rows_.flat().filter((term) => isResource(term) && knownLabel(term) === undefined));
    this.narrow_();
    if (unlabelled.size) {
      fetchInto(this.work_, 'Reading the labels…', async () => {
        await Promise.all([...unlabelled].map(labelOf));
        this.narrow_();
        return null;
      });
    }
  }

  /**
   * @param {number} column
   * @private
   */
  sortBy_(column) {
    const direction = this.heads_[column].getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    fetchInto(this.work_, 'Sorting…', async () => {
      const ordered = await inOrder([...new Set(this.rows_.map((row) => row[column]))]);
      const ranks = new Map(ordered.map((term, rank) => [term, rank]));
      this.rows_ = [...this.rows_].sort((a, b) => direction * (ranks.get(a[column]) - ranks.get(b[column])));
      this.sorted_ = true;
      this.heads_.forEach((head) => head.removeAttribute('aria-sort'));
      this.heads_[column].setAttribute('aria-sort', direction > 0 ? 'ascending' : 'descending');
      this.narrow_();
      return null;
    });
  }
}
