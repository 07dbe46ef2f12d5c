/** @fileoverview A query's answer: read as it streams in. */

import {newKey} from './keeper.js';
import {RECEIPT, authorised, receiptOf} from './server.js';

/**
 * The rows are lines of terms with tabs between. An ASK has one row, of one column.
 * @typedef {{columns: !Array<string>, rows: !Array<string>, total: number, whole: boolean, millis: number}}
 */
export let Answer;

/**
 * Runs a query, and hands over its answer as it comes.
 * @param {!Object<string>} parameters Those of the SPARQL protocol.
 * @param {string} accept
 * @param {(!AbortSignal|undefined)} signal
 * @param {function(!Uint8Array, string): boolean} take Gets each part with the media type, and says whether to go on.
 * @return {!Promise<boolean>} Whether the end was reached.
 */
async function stream(parameters, accept, signal, take) {
  const key = newKey();
  const response = await authorised((headers) => fetch(
      'sparql', {method: 'POST', headers: {...headers, 'Accept': accept, [RECEIPT]: key}, body: new URLSearchParams(parameters), signal}));
  const reader = /** @type {!ReadableStreamDefaultReader} */ (response.body.getReader());
  for (;;) {
    const {done, value} = await reader.read().catch(async (/** ? */ failure) => {
      // An answer that has begun cannot say why it stops, but its receipt can.
      const cause = signal?.aborted ? null : (await receiptOf('GET', key).catch(() => null))?.message || 'the connection was lost';
      throw cause ? new Error(`The answer broke off: ${cause}`) : failure;
    });
    if (done || !take(value, String(response.headers.get('Content-Type')))) {
      reader.cancel('enough');
      return done;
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
  const decoder = new TextDecoder();
  const rows = [];
  let /** ?Array<string> */ columns = null;
  let total = 0;
  let rest = '';
  /** @type {function(string, boolean): boolean} */
  const take = (line, triples) => {
    if (!columns && !triples && (line === '' || line.startsWith('?'))) {
      columns = line.split('\t').map((name) => name.slice(1));
      return true;
    }
    columns = columns || (triples ? ['subject', 'predicate', 'object'] : ['answer']);
    if (total === read) {
      return false;
    }
    if (total++ < keep) {
      rows.push(triples ? line.replace(/^(\S+) (\S+) (.*) \.$/s, '$1\t$2\t$3') : line);
    }
    return true;
  };
  const whole = await stream({query, regime}, 'text/tab-separated-values, application/n-triples', signal, (part, type) => {
    const lines = (rest + decoder.decode(part, {stream: true})).split('\n');
    rest = lines.pop();
    return lines.every((line) => take(line, type.includes('n-triples')));
  });
  return {columns: columns || [], rows, total, whole, millis: Math.round(performance.now() - start)};
}

/**
 * @param {!Object<string>} parameters Those of the SPARQL protocol.
 * @param {string} accept
 * @param {!AbortSignal} signal
 * @return {!Promise<!Blob>} The whole answer, as the server writes it.
 */
export async function answerFile(parameters, accept, signal) {
  const parts = [];
  await stream(parameters, accept, signal, (part) => parts.push(part) > 0);
  return new Blob(parts, {type: accept});
}
