/** @fileoverview What the command `check` finds. */

import {Content, fetchInto, figure, html, show} from '../dom.js';
import {isSpelling, statement} from '../proof.js';
import {regime} from '../regime.js';
import {getJson, store} from '../server.js';

/** @typedef {{severity: string, kind: string, topic: string, count: number, triples: !Array<!Array<string>>}} */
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
    topics.sort((a, b) => b.count - a.count).slice(0, MOST_TOPICS).map(({kind, topic, count, triples}) =>
      html('details.finding', {open},
          html('summary', {}, html('span.tag', {}, kind), ` ${topic} `, html('span.muted', {}, `(${figure(count)})`)),
          html('ul.values', {}, triples.filter((triple) => !isSpelling(triple)).map((triple) => html('li', {}, statement(triple)))))),
    topics.length > MOST_TOPICS ?
        html('p.muted', {}, `And ${figure(topics.length - MOST_TOPICS)} smaller groups, which /check lists.`) :
        null,
  ];
}

/**
 * @param {string} under
 * @return {!Promise<{under: string, topics: !Array<!Topic>, clash: boolean}>}
 */
async function check(under) {
  const /** !Array<!Topic> */ topics = await getJson('workbench/findings', {regime: under});
  return {under, topics, clash: topics.some(({severity}) => severity === 'inconsistency')};
}

/** @param {!Element} main */
export function findingsView(main) {
  const place = html('div');
  show(main, html('h1', {}, 'Findings'),
      html('p.muted', {}, 'Whether the data is sound, with examples of the triples responsible.'), place);
  fetchInto(place, 'Checking every triple…', async () => {
    const own = await check(regime());
    // Data that contradicts itself mostly does so by OWL, so that is checked whatever the regime.
    const hasOwl = own.under === 'owl-rl' || (own.under === 'rules' && store.maintained === 'owl-rl');
    const owl = hasOwl ? own : await check('owl-rl').catch((/** ? */ failure) => String(failure.message));
    const checks = typeof owl === 'string' || owl === own ? [own] : [owl, own];
    const topics = new Map(checks.flatMap((each) => each.topics).map((topic) => [`${topic.kind} ${topic.topic}`, topic]));
    const of = (/** string */ wanted) => [...topics.values()].filter(({severity}) => severity === wanted);
    const names = (/** boolean */ clash) => checks.filter((each) => each.clash === clash).map(({under}) => under).join(' and ');
    return [
      names(true) ?
          html('p.error', {}, `Under ${names(true)}, the data is inconsistent.`, names(false) ? ` The regime ${names(false)} does not see that.` : '') :
          html('p.done', {}, `Under ${names(false)}, the data is consistent${of('finding').length ? '' : ', and shows no likely mistake'}.`),
      typeof owl === 'string' ? html('p.notice', {}, `It could not be checked under owl-rl: ${owl}`) : null,
      SEVERITIES.filter(([name]) => of(name).length).map(([name, title, meaning]) =>
        [html('h2', {}, title), html('p.muted', {}, meaning), list(of(name), name !== 'untyped' && of(name).length < 10)]),
    ];
  });
}
