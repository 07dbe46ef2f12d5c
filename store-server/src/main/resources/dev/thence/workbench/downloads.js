/** @fileoverview Saves a query's whole answer as a file. */

import {ask} from './answers.js';
import {button, fetchInto, html} from './dom.js';
import {sparql} from './server.js';
import {text} from './terms.js';

const OF_ROWS = [['JSON', 'json', 'application/sparql-results+json'], ['XML', 'xml', 'application/sparql-results+xml']];
const OF_TRIPLES = [['Turtle', 'ttl', 'text/turtle'], ['N-Triples', 'nt', 'application/n-triples']];

/**
 * @param {string} term
 * @return {string} A field of CSV. Text that a spreadsheet would take for a formula gets an apostrophe first.
 */
function field(term) {
  const value = text(term);
  const formula = /^\s*[=+\-@＝＋－＠]|^[\t\r\n]/.test(value) && !/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(value);
  return `"${formula ? '\'' : ''}${value.replace(/"/g, '""')}"`;
}

/**
 * @param {string} query
 * @param {string} regime
 * @return {!Promise<!Blob>} With a byte-order mark, without which spreadsheets guess the encoding.
 */
async function spreadsheet(query, regime) {
  const {columns, rows} = await ask(query, regime, {keep: Infinity, read: Infinity, signal: undefined});
  const lines = [columns.join('\t'), ...rows].map((row) => `${row.split('\t').map(field).join(',')}\r\n`);
  return new Blob(['\uFEFF', ...lines], {type: 'text/csv'});
}

/**
 * @param {string} query
 * @param {string} regime
 * @param {boolean} triples Whether the answer is a graph.
 * @return {!HTMLElement}
 */
export function downloads(query, regime, triples) {
  const status = html('div');
  const offer = (/** string */ label, /** string */ extension, /** function(): !Promise<!Blob> */ make) =>
    button(label, () => {
      fetchInto(status, 'Preparing…', async () => {
        const href = URL.createObjectURL(await make());
        html('a', {href, download: `answer.${extension}`}).click();
        setTimeout(() => URL.revokeObjectURL(href), 60000);
        return null;
      });
    });
  return html('div.bar.downloads', {}, html('span.muted', {}, 'Download'),
      offer('Spreadsheet', 'csv', () => spreadsheet(query, regime)),
      (triples ? OF_TRIPLES : OF_ROWS).map(([label, extension, type]) =>
        offer(label, extension, async () => (await sparql({query, regime}, type)).blob())),
      status);
}
