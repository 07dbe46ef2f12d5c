/** @fileoverview One query under the three regimes, and how the answers differ. */

import {Answer, ask, table} from './answers.js';
import {Content, count, figure, html} from './dom.js';

const MOST_ROWS = 200000;

/** @const {!Array<{name: string, meaning: string}>} */
export const REGIMES = [
  {name: 'simple', meaning: 'The asserted triples only'},
  {name: 'rdf', meaning: 'Also the RDF axioms, and that each predicate is a property'},
  {name: 'rdfs', meaning: 'Also all that follows from hierarchies, domains and ranges'},
];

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
 * @param {number} at
 * @return {!HTMLElement}
 */
function difference(answers, at) {
  const {name} = REGIMES[at];
  const {columns, rows, total} = answers[at];
  const before = at ? answers[at - 1] : {rows: [], total: 0};
  if (Math.max(total, before.total) > MOST_ROWS) {
    return html('p.muted', {}, `What ${name} adds is not worked out for over ${figure(MOST_ROWS)} rows. Narrow the query.`);
  }
  const added = without(rows, before.rows);
  const lost = without(before.rows, rows);
  return html('section', {},
      html('h2', {}, `${name} ${at ? 'adds' : 'gives'} ${added.length ? count(added.length, 'row') : 'nothing'}`),
      added.length ? table(columns, added) : null,
      lost.length ? html('details', {},
          html('summary', {}, `It drops ${count(lost.length, 'row')}, as a count, a LIMIT or a negation can`),
          table(columns, lost)) : null);
}

/**
 * @param {string} query
 * @param {!AbortSignal} signal
 * @return {!Promise<?Content>}
 */
export async function compare(query, signal) {
  const answers = [];
  for (const {name} of REGIMES) {
    answers.push(await ask(query, name, {keep: MOST_ROWS, read: Infinity, signal}));
  }
  return [
    html('div.cards', {}, REGIMES.map(({name, meaning}, at) => html('div.card', {},
        html('h3', {}, name),
        html('p', {}, html('b', {}, count(answers[at].total, 'row')), ` in ${figure(answers[at].millis)} ms`),
        html('p.muted', {}, meaning)))),
    REGIMES.map((regime, at) => difference(answers, at)),
  ];
}
