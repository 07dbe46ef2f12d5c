/**
 * @fileoverview A resource among its neighbours: those that point to it on the left, those it points to on the right. A
 * narrow screen has them above and below.
 */

import {address, html, svg} from './dom.js';
import {labelOf} from './labels.js';
import {brief, isResource, nameOf, text} from './terms.js';

/** @typedef {{property: string, count: number, values: !Array<{term: string, asserted: boolean}>}} */
export let Group;

/** @typedef {{term: string, properties: !Array<string>, asserted: boolean}} */
let Neighbour;

const MOST_EACH_SIDE = 8;
const ROW = 42;
const BOX = 170;
const GAP = 225;
const LONGEST = 23;
const KEPT_START = 8;

/** @type {!Map<string, string>} The names of the terms that are being drawn. */
let names = new Map();

/**
 * @param {string} term
 * @return {string} A name short enough for a box. A long one keeps its start, and the part in which it differs from its likes.
 */
function short(term) {
  const name = names.get(term);
  if (name.length <= LONGEST) {
    return name;
  }
  const shared = Math.max(0, ...[...names.values()].filter((other) => other !== name).map((other) => {
    let length = 0;
    while (length < name.length && name[length] === other[length]) {
      length++;
    }
    return length;
  }));
  if (shared < LONGEST - 3) {
    return `${name.slice(0, LONGEST - 1)}…`;
  }
  const from = Math.min(shared - 2, name.length - (LONGEST - KEPT_START - 1));
  const rest = name.slice(from);
  return `${name.slice(0, KEPT_START)}…${rest.length < LONGEST - KEPT_START ? rest : `${rest.slice(0, LONGEST - KEPT_START - 2)}…`}`;
}

/**
 * @param {string} centre
 * @param {!Array<!Group>} groups
 * @return {!Array<!Neighbour>} Named ones first, then asserted ones, and among those one for each property before a second for any.
 */
function neighbours(centre, groups) {
  const links = groups.flatMap(({property, values}) => values.map(({term, asserted}, at) => ({term, asserted, property, at})))
      .filter(({term}) => isResource(term) && term !== centre && brief(term) !== 'rdfs:Resource')
      .sort((a, b) => Number(a.term.startsWith('_:')) - Number(b.term.startsWith('_:')) ||
          Number(b.asserted) - Number(a.asserted) || a.at - b.at);
  const found = new Map();
  for (const {term, asserted, property} of links) {
    found.set(term, found.get(term) || {term, asserted, properties: []}).get(term).properties.push(property);
  }
  return [...found.values()].slice(0, MOST_EACH_SIDE);
}

/**
 * @param {string} term
 * @param {number} x
 * @param {number} y
 * @param {string} kind
 * @return {!Element}
 */
function box(term, x, y, kind) {
  return svg('a', {href: address('resource', {term}), class: kind}, svg('title', {}, `${names.get(term)}\n${text(term)}`),
      svg('rect', {x, y: y - 14, width: BOX, height: 28, rx: 14}),
      svg('text', {'x': x + BOX / 2, 'y': y + 4, 'text-anchor': 'middle'}, short(term)));
}

/**
 * @param {!Neighbour} neighbour
 * @param {string} path
 * @param {{x: number, y: number}} label Where the middle of the properties' name goes.
 * @param {number} x Where the neighbour's box goes.
 * @param {number} y
 * @return {!Element}
 */
function edge({term, properties, asserted}, path, label, x, y) {
  const more = properties.length > 1 ? ` +${properties.length - 1}` : '';
  return svg('g', {class: asserted ? 'asserted' : 'inferred'}, svg('path', {d: path}),
      svg('text', {...label, 'text-anchor': 'middle', 'class': 'edge'},
          svg('title', {}, properties.map(brief).join(', ')), short(properties[0]) + more),
      box(term, x, y, 'neighbour'));
}

/**
 * @param {string} centre
 * @param {!Array<!Neighbour>} above
 * @param {!Array<!Neighbour>} below
 * @return {!Element}
 */
function tall(centre, above, below) {
  const middle = ROW * (above.length + 0.5);
  const side = (/** !Array<!Neighbour> */ list, /** boolean */ out) => list.map((neighbour, at) => {
    const y = middle + (out ? ROW : -ROW) * (at + 1);
    const path = out ? `M14 ${middle + 14}V${y}H${GAP}m-7 -4l7 4l-7 4` : `M${GAP} ${y}H14V${middle - 14}m-4 -7l4 7l4 -7`;
    return edge(neighbour, path, {x: GAP / 2 + 7, y: y - 6}, GAP, y);
  });
  return svg('svg', {'viewBox': `-2 0 ${GAP + BOX + 4} ${middle + ROW * (below.length + 0.5)}`, 'class': 'tall', 'aria-label': 'Neighbours'},
      side(above, false), side(below, true), box(centre, 0, middle, 'centre'));
}

/**
 * @param {string} centre
 * @param {!Array<!Neighbour>} left
 * @param {!Array<!Neighbour>} right
 * @return {!Element}
 */
function wide(centre, left, right) {
  const height = ROW * Math.max(left.length, right.length) + 8;
  const middle = left.length ? BOX + GAP : 0;
  const width = middle + BOX + (right.length ? GAP + BOX : 0);
  const side = (/** !Array<!Neighbour> */ list, /** boolean */ out) => list.map((neighbour, at) => {
    const y = height / 2 + ROW * (at - (list.length - 1) / 2);
    const near = out ? middle + BOX : middle;
    const far = out ? near + GAP : BOX;
    const bend = out ? near + 45 : near - 45;
    const half = (near + bend) / 2;
    const path = out ?
        `M${near} ${height / 2}C${half} ${height / 2} ${half} ${y} ${bend} ${y}H${far}m-7 -4l7 4l-7 4` :
        `M${far} ${y}H${bend}C${half} ${y} ${half} ${height / 2} ${near} ${height / 2}m-7 -4l7 4l-7 4`;
    return edge(neighbour, path, {x: (bend + far) / 2, y: y - 6}, out ? far : 0, y);
  });
  return svg('svg', {'viewBox': `-2 0 ${width + 4} ${height}`, 'width': width + 4, 'class': 'wide', 'aria-label': 'Neighbours'},
      side(left, false), side(right, true), box(centre, middle, height / 2, 'centre'));
}

/**
 * @param {string} centre
 * @param {!Array<!Group>} incoming
 * @param {!Array<!Group>} outgoing
 * @return {!Promise<?HTMLElement>} Both layouts, of which the style sheet shows the one that fits.
 */
export async function drawing(centre, incoming, outgoing) {
  const left = neighbours(centre, incoming);
  const right = neighbours(centre, outgoing);
  const terms = [centre, ...[...left, ...right].flatMap(({term, properties}) => [term, properties[0]])];
  const labels = await Promise.all(terms.map(labelOf));
  names = new Map(terms.map((term, at) => [term, nameOf(term, labels[at])]));
  const frame = [wide(centre, left, right), tall(centre, left, right)];
  const caption = `Up to ${MOST_EACH_SIDE} neighbours each way. A dashed line is inferred, and +1 is one more property.`;
  return left.length + right.length ? html('figure', {}, frame, html('figcaption.muted', {}, caption)) : null;
}
