/** @fileoverview Saves a query's answer as a file. */

import {answerFile, ask} from './answers.js';
import {button, count, dialog, fetchInto, html} from './dom.js';
import {Table} from './table.js';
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
 * @param {!Array<string>} columns
 * @param {!Array<!Array<string>>} rows
 * @return {!Blob} With a byte-order mark, without which spreadsheets guess the encoding.
 */
function spreadsheet(columns, rows) {
  return new Blob(['\uFEFF', ...[columns, ...rows].map((row) => `${row.map(field).join(',')}\r\n`)], {type: 'text/csv'});
}

/**
 * @param {{query: string, regime: string, triples: boolean, table: !Table}} answer It may be a graph, and is shown in a table.
 * @return {!HTMLElement}
 */
export function downloads({query, regime, triples, table}) {
  const status = html('div');
  let running = new AbortController();
  const save = (/** string */ extension, /** function(!AbortSignal): !Promise<!Blob> */ make) => {
    running.abort();
    const current = running = new AbortController();
    fetchInto(status, ['Preparing… ', button('Cancel', () => current.abort())], async () => {
      const href = URL.createObjectURL(await make(current.signal));
      html('a', {href, download: `answer.${extension}`}).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
      return null;
    });
  };
  const offer = (/** string */ label, /** string */ extension, /** function(!AbortSignal): !Promise<!Blob> */ make) => button(label, () => {
    const shown = table.rearranged();
    if (!shown) {
      save(extension, make);
      return;
    }
    const choice = (/** string */ words, /** function() */ action) => button(words, () => {
      box.close();
      action();
    });
    const box = dialog('Which rows?', html('p', {}, 'The table has been filtered or sorted.'), html('div.bar', {},
        choice(`The ${count(shown.length, 'row')} shown, as a spreadsheet`, () => save('csv', async () => spreadsheet(table.columns, shown || []))),
        choice('All rows, in the query\u2019s order', () => save(extension, make))));
  });
  /** @type {function(!AbortSignal): !Promise<!Blob>} */
  const allRows = async (signal) => {
    const {columns, rows} = await ask(query, regime, {keep: Infinity, read: Infinity, signal});
    return spreadsheet(columns, rows.map((row) => row.split('\t')));
  };
  return html('div.bar.downloads', {}, html('span.muted', {}, 'Download'), offer('Spreadsheet', 'csv', allRows),
      (triples ? OF_TRIPLES : OF_ROWS).map(([label, extension, type]) =>
        offer(label, extension, (signal) => answerFile({query, regime}, type, signal))),
      status);
}
