/** @fileoverview A query's answer: read as it streams in. */

import {sparql} from './server.js';

/**
 * The rows are lines of terms with tabs between. An ASK has one row, of one column.
 * @typedef {{columns: !Array<string>, rows: !Array<string>, total: number, whole: boolean, millis: number}}
 */
export let Answer;

/**
 * @param {!Response} response
 * @param {function(string): boolean} take Says whether to go on.
 * @return {!Promise<boolean>} Whether the end was reached.
 */
async function readLines(response, take) {
  const reader = /** @type {!ReadableStreamDefaultReader} */ (response.body.getReader());
  const decoder = new TextDecoder();
  for (let rest = ''; ;) {
    const {done, value} = await reader.read().catch((/** ? */ failure) => {
      throw failure instanceof TypeError ? new Error('The answer broke off. The server\'s log says why.') : failure;
    });
    if (done) {
      return true;
    }
    const lines = (rest + decoder.decode(value, {stream: true})).split('\n');
    rest = lines.pop();
    if (!lines.every(take)) {
      reader.cancel('enough');
      return false;
    }
  }
}

/**
 * @param {string} query
 * @param {string} regime
 * @param {{keep: number, read: number, signal: (!AbortSignal|undefined)}} limits How many rows to keep and to count.
 * @return {!Promise<!Answer>}
 */
export async function ask(query, regime, {keep, read, signal}) {
  const start = performance.now();
  const response = await sparql({query, regime}, 'text/tab-separated-values, application/n-triples', signal);
  const triples = String(response.headers.get('Content-Type')).includes('n-triples');
  let columns = triples ? ['subject', 'predicate', 'object'] : null;
  const rows = [];
  let total = 0;
  const whole = await readLines(response, (line) => {
    if (!columns && (line === '' || line.startsWith('?'))) {
      columns = line.split('\t').map((name) => name.slice(1));
      return true;
    }
    columns = columns || ['answer'];
    if (total === read) {
      return false;
    }
    if (total++ < keep) {
      rows.push(triples ? line.replace(/^(\S+) (\S+) (.*) \.$/s, '$1\t$2\t$3') : line);
    }
    return true;
  });
  return {columns: columns || [], rows, total, whole, millis: Math.round(performance.now() - start)};
}
