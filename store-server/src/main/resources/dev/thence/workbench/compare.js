/** @fileoverview One query under each regime that the store keeps, and how the answers differ. */

import {Answer, ask} from './answers.js';
import {Content, count, figure, html} from './dom.js';
import {store} from './server.js';
import {table} from './table.js';

const MOST_ROWS = 200000;

/** @typedef {{name: string, meaning: string}} */
let Regime;

/** @const {!Array<!Regime>} */
const REGIMES = [
  {name: 'simple', meaning: 'The asserted triples only'},
  {name: 'rdf', meaning: 'Also the RDF axioms, and that each predicate is a property'},
  {name: 'rdfs', meaning: 'Also all that follows from hierarchies, domains and ranges'},
  {name: 'owl-rl', meaning: 'Also inverses, transitivity, chains, restrictions and sameAs'},
  {name: 'rules', meaning: 'Also what the store\'s own rules conclude'},
];

/**
 * @param {boolean} onDemand Whether to count in owl-rl where the store does not keep it, and must first work it out.
 * @return {!Array<!Regime>}
 */
export function regimes(onDemand) {
  return REGIMES.filter(({name}) =>
    name === 'rules' ? store.hasRules || store.regime === name : name !== 'owl-rl' || onDemand || store.maintained === name);
}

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
  const kept = regimes(false);
  for (const {name} of kept) {
    answers.push(await ask(query, name, {keep: MOST_ROWS, read: Infinity, signal}));
  }
  return [
    html('div.cards', {}, kept.map(({name, meaning}, at) => html('div.card', {},
        html('h3', {}, name),
        html('p', {}, html('b', {}, count(answers[at].total, 'row')), ` in ${figure(answers[at].millis)} ms`),
        html('p.muted', {}, meaning)))),
    kept.map(({name}, at) => difference(answers, name, at)),
  ];
}
