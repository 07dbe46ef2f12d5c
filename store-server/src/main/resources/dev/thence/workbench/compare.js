/** @fileoverview One query under each regime that the store keeps, and how the answers differ. */

import {Answer, ask} from './answers.js';
import {Content, count, figure, html} from './dom.js';
import {compared} from './regime.js';
import {Table} from './table.js';
import {render} from './terms.js';

const MOST_ROWS = 200000;

/**
 * @param {!Array<string>} rows
 * @param {!Array<string>} others
 * @return {!Array<string>} The rows that the others lack. A row that is there more often counts that often.
 */
function without(rows, others) {
  const spare = new Map();
  others.forEach((row) => spare.set(row, (spare.get(row) || 0) + 1));
  return rows.filter((row) => spare.set(row, (spare.get(row) || 0) - 1).get(row) < 0);
}

/**
 * @param {!Array<!Answer>} answers
 * @param {string} name
 * @param {number} at
 * @return {!HTMLElement}
 */
function difference(answers, name, at) {
  const {columns, rows, total} = answers[at];
  const before = at ? answers[at - 1] : {rows: [], total: 0};
  if (Math.max(total, before.total) > MOST_ROWS) {
    return html('p.muted', {}, `What ${name} adds is not worked out for over ${figure(MOST_ROWS)} rows. Narrow the query.`);
  }
  const added = without(rows, before.rows);
  const lost = without(before.rows, rows);
  return html('section', {},
      html('h2', {}, `${name} ${at ? 'adds' : 'gives'} ${added.length ? count(added.length, 'row') : 'nothing'}`),
      added.length ? new Table(columns, added).element : null,
      lost.length ? html('details', {},
          html('summary', {}, `It drops ${count(lost.length, 'row')}, as a count, a LIMIT or a negation can`),
          new Table(columns, lost).element) : null);
}

/**
 * @param {string} query
 * @param {!AbortSignal} signal
 * @return {!Promise<?Content>}
 */
export async function compare(query, signal) {
  const answers = [];
  const kept = compared();
  for (const {name} of kept) {
    answers.push(await ask(query, name, {keep: MOST_ROWS, read: Infinity, signal}));
  }
  // An ASK or a COUNT has one value under each regime, and that is what there is to compare.
  const single = answers.every(({columns, rows, total}) => total === 1 && columns.length === 1 && rows[0] !== '');
  return [
    html('div.cards', {}, kept.map(({name, meaning}, at) => html('div.card', {},
        html('h3', {}, name),
        html('p', {}, html('b', {}, single ? render(answers[at].rows[0], true) : count(answers[at].total, 'row')), ` in ${figure(answers[at].millis)} ms`),
        html('p.muted', {}, meaning)))),
    single ? null : kept.map(({name}, at) => difference(answers, name, at)),
  ];
}
