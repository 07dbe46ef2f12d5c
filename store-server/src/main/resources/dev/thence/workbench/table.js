/** @fileoverview Rows of terms, a page at a time, which the user can sort and filter. */

import {button, figure, html, input, show} from './dom.js';
import {labelAll} from './labels.js';
import {brief, isResource, numberOf, render, text} from './terms.js';

const PAGE = 50;
const collator = new Intl.Collator(undefined, {numeric: true});

/**
 * @param {string} term
 * @return {string} What the user reads in its cell.
 */
function shown(term) {
  return text(isResource(term) ? brief(term) : term);
}

/**
 * @param {!Array<!Array<string>>} rows
 * @param {number} column
 * @param {number} direction 1 for ascending, and -1 for descending.
 * @return {!Array<!Array<string>>} Numbers go by value, and before all else.
 */
function sorted(rows, column, direction) {
  const keyed = rows.map((row) => ({row, number: numberOf(row[column]), name: shown(row[column])}));
  keyed.sort((a, b) => direction * (Number(isNaN(a.number)) - Number(isNaN(b.number)) ||
      a.number - b.number || collator.compare(a.name, b.name)));
  return keyed.map(({row}) => row);
}

/**
 * @param {!Array<string>} columns
 * @param {!Array<string>} lines Terms with tabs between.
 * @return {!HTMLElement}
 */
export function table(columns, lines) {
  let rows = lines.map((line) => line.split('\t'));
  let kept = rows;
  let first = 0;
  const body = html('tbody');
  const range = html('span.muted', {role: 'status'});
  const previous = button('Previous', () => turnTo(first - PAGE));
  const next = button('Next', () => turnTo(first + PAGE));
  const turnTo = (/** number */ row) => {
    first = row === 0 || (row > 0 && row < kept.length) ? row : first;
    show(body, kept.slice(first, first + PAGE).map((terms) =>
      html('tr', {}, terms.map((term) => html('td', {}, term ? render(term) : null)))));
    labelAll(body);
    const end = Math.min(first + PAGE, kept.length);
    show(range, kept.length ? `Rows ${figure(first + 1)}–${figure(end)} of ${figure(kept.length)}` : 'No row matches');
    // A button that was really disabled would drop the keyboard's focus.
    previous.setAttribute('aria-disabled', first === 0);
    next.setAttribute('aria-disabled', end === kept.length);
  };
  const narrow = () => {
    const wanted = filter.value.trim().toLowerCase();
    kept = wanted ? rows.filter((terms) => terms.some((term) => shown(term).toLowerCase().includes(wanted))) : rows;
    turnTo(0);
  };
  const filter = input({'type': 'search', 'aria-label': 'Filter the rows', 'placeholder': 'Filter the rows', 'input': narrow});
  const sortBy = (/** number */ column) => {
    const ascending = heads[column].getAttribute('aria-sort') !== 'ascending';
    heads.forEach((head) => head.removeAttribute('aria-sort'));
    heads[column].setAttribute('aria-sort', ascending ? 'ascending' : 'descending');
    rows = sorted(rows, column, ascending ? 1 : -1);
    narrow();
  };
  const heads = columns.map((name, at) => html('th', {scope: 'col'}, button(name, () => sortBy(at))));
  turnTo(0);
  return html('div.answer', {},
      rows.length > 5 ? html('div.bar.pager', {}, filter, rows.length > PAGE ? [previous, next] : null, range) : null,
      html('div.scroll', {tabindex: 0}, html('table', {}, html('thead', {}, html('tr', {}, heads)), body)));
}
