/** @fileoverview A query's plan as a tree, with where the time went. */

import {answerFile} from './answers.js';
import {Content, figure, html} from './dom.js';

/** @typedef {{name: string, estimated: string, rows: string, millis: number, inner: !Array<?>}} */
let Step;

const LINE = /^( *)(.*?)(?: {2}\[estimated ([\d,]+), rows ([\d,]+), ([\d.]+) ms\])?$/s;

/**
 * @param {string} report A line for each step, indented by two spaces for each level.
 * @return {!Array<!Step>}
 */
function parse(report) {
  const levels = [[]];
  for (const line of report.split('\n').filter((each) => each.trim())) {
    const [, indent, name, estimated = '', rows = '', millis = '0'] = LINE.exec(line) || [];
    const depth = Math.min(indent.length >> 1, levels.length - 1);
    const step = {name, estimated, rows, millis: Number(millis), inner: []};
    levels[depth].push(step);
    levels.splice(depth + 1, levels.length, step.inner);
  }
  return levels[0];
}

/**
 * @param {!Array<!Step>} steps
 * @param {number} total
 * @return {!HTMLElement}
 */
function tree(steps, total) {
  return html('ul.tree', {}, steps.map(({name, estimated, rows, millis, inner}) => html('li', {},
      html('div.member', {}, html('span.grow.term', {}, name), rows ? [
        html('span.number.muted', {}, estimated), html('span.number', {}, rows), html('span.number', {}, millis.toFixed(2)),
        html('meter', {'max': total, 'value': millis, 'aria-label': 'Share of the time'}),
      ] : null),
      inner.length ? html('div.below', {}, tree(inner, total)) : null)));
}

/**
 * Runs a query to its end.
 * @param {string} query
 * @param {string} regime
 * @param {!AbortSignal} signal
 * @return {!Promise<?Content>}
 */
export async function plan(query, regime, signal) {
  const start = performance.now();
  const steps = parse(await (await answerFile({query, regime, plan: 'true'}, 'text/plain', signal)).text());
  const passed = Math.round(performance.now() - start);
  const total = steps.reduce((sum, {millis}) => sum + millis, 0);
  return html('div.plan', {},
      html('p.summary', {role: 'status'}, html('b', {}, 'The plan'), ` under ${regime} took ${figure(passed)} ms. `,
          html('span.muted', {}, `Its steps add up to ${total.toFixed(1)} ms, summed over all the cores that worked on them. `,
              'Rows pass from top to bottom. A step\'s time includes what is indented below it.')),
      html('div.member.heading', {}, html('span.grow', {}, 'Step'),
          ['Estimated', 'Rows', 'Core ms'].map((name) => html('span.number', {}, name)), html('span.share', {}, 'Share')),
      tree(steps, total || 1));
}
