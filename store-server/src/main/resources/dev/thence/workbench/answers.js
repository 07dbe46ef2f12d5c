/** @fileoverview A query's answer: read as it streams in, and shown a page at a time. */

import {button, figure, html, show} from './dom.js';
import {sparql} from './server.js';
import {render} from './terms.js';

const PAGE = 50;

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

/**
 * @param {!Array<string>} columns
 * @param {!Array<string>} rows
 * @return {!HTMLElement}
 */
export function table(columns, rows) {
  const body = html('tbody');
  const range = html('span.muted', {role: 'status'});
  const previous = button('Previous', () => turnTo(first - PAGE));
  const next = button('Next', () => turnTo(first + PAGE));
  let first = 0;
  const turnTo = (/** number */ row) => {
    first = row >= 0 && row < rows.length ? row : first;
    show(body, rows.slice(first, first + PAGE).map((line) =>
      html('tr', {}, line.split('\t').map((term) => html('td', {}, term ? render(term) : null)))));
    show(range, `Rows ${figure(first + 1)}–${figure(Math.min(first + PAGE, rows.length))} of ${figure(rows.length)}`);
    // A button that was really disabled would drop the keyboard's focus.
    previous.setAttribute('aria-disabled', first === 0);
    next.setAttribute('aria-disabled', first + PAGE >= rows.length);
  };
  turnTo(0);
  const head = html('thead', {}, html('tr', {}, columns.map((name) => html('th', {scope: 'col'}, name))));
  return html('div.answer', {},
      rows.length > PAGE ? html('div.bar.pager', {}, previous, next, range) : null,
      html('div.scroll', {tabindex: 0}, html('table', {}, head, body)));
}
