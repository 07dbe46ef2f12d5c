/** @fileoverview What the command `check` finds. */

import {Content, fetchInto, figure, html, show} from '../dom.js';
import {getJson} from '../server.js';
import {render} from '../terms.js';

/**
 * @typedef {{severity: string, kind: string, topic: string, count: number, triples: !Array<!Array<string>>,
 *     described: !Object<string>}}
 */
let Topic;

const MOST_TOPICS = 200;
const SEVERITIES = [
  ['inconsistency', 'Inconsistencies', 'The data cannot be true as it stands.'],
  ['finding', 'Likely mistakes', 'These are legal RDFS, but are seldom meant.'],
  ['untyped', 'Untyped nodes', 'These have no asserted type to judge them by, so RDFS simply gives them the domain or range.'],
  ['profile', 'Outside OWL 2 RL', 'Not all of what these axioms imply is inferred.'],
];

/**
 * @param {!Array<!Topic>} topics
 * @param {boolean} open
 * @return {?Content}
 */
function list(topics, open) {
  return [
    topics.sort((a, b) => b.count - a.count).slice(0, MOST_TOPICS).map(({kind, topic, count, triples, described}) =>
      html('details.finding', {open},
          html('summary', {}, html('span.tag', {}, kind), ` ${topic} `, html('span.muted', {}, `(${figure(count)})`)),
          html('ul.values', {}, triples.map((triple) => html('li.triple', {}, triple.map((term) =>
            [/^[({]/.test(described[term] || '') ? html('span.term', {}, described[term]) : render(term, true), ' '])))))),
    topics.length > MOST_TOPICS ?
        html('p.muted', {}, `And ${figure(topics.length - MOST_TOPICS)} smaller groups, which /check lists.`) :
        null,
  ];
}

/** @param {!Element} main */
export function findingsView(main) {
  const place = html('div');
  show(main, html('h1', {}, 'Findings'),
      html('p.muted', {}, 'Whether the data is sound, with examples of the triples responsible.'), place);
  fetchInto(place, 'Checking every triple…', async () => {
    const /** !Array<!Topic> */ topics = await getJson('workbench/findings');
    const of = (/** string */ wanted) => topics.filter(({severity}) => severity === wanted);
    const verdict = of('inconsistency').length ?
        html('p.error', {}, 'The data is inconsistent.') :
        html('p.done', {}, `The data is consistent${of('finding').length ? '' : ', and shows no likely mistake'}.`);
    return [verdict, SEVERITIES.filter(([name]) => of(name).length).map(([name, title, meaning]) =>
      [html('h2', {}, title), html('p.muted', {}, meaning), list(of(name), name !== 'untyped' && of(name).length < 10)])];
  });
}
