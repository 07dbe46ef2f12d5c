/** @fileoverview Finds the geometries among terms, and has the server turn them into longitudes and latitudes. */

import {ask} from './answers.js';
import {Content, count, fetchInto, figure, html} from './dom.js';
import {Group} from './drawing.js';
import {MapView, Shape} from './map.js';
import {regime} from './regime.js';
import {getJson, leaving} from './server.js';
import {isResource, quote, render, text} from './terms.js';

const DATATYPE = /"(\^\^<http:\/\/www\.opengis\.net\/ont\/geosparql#(wkt|gml|geoJSON)Literal>)$/;

/** The properties that lead from a feature to its geometries, in GeoSPARQL and in the vocabularies of catalogues. */
const TO_GEOMETRY = /[#/](\w*[gG]eometry|hasCentroid|hasBoundingBox|spatial)>$/;

const MOST_DRAWN = 5000;
const MOST_FOLLOWED = 10;
const CHARACTERS_AT_ONCE = 500000;

/** @typedef {{literal: string, terms: !Array<string>}} */
let Found;

/**
 * @param {string} term
 * @return {boolean}
 */
function isGeometry(term) {
  return term.startsWith('"') && DATATYPE.test(term.slice(-70));
}

/**
 * @param {!Array<!Found>} found
 * @return {!Promise<!Array<!Shape>>} Those that are well formed.
 */
async function shapesOf(found) {
  const batches = [[]];
  let characters = 0;
  found.forEach(({literal}, at) => {
    if (characters && characters + literal.length > CHARACTERS_AT_ONCE) {
      batches.push([]);
      characters = 0;
    }
    characters += literal.length;
    batches[batches.length - 1].push(`(${at} ${quote(text(literal))}${literal.slice(literal.lastIndexOf('"') + 1)})`);
  });
  const shapes = [];
  const signal = leaving();
  for (const batch of batches) {
    const query = `SELECT ?at ?json { VALUES (?at ?literal) { ${batch.join(' ')} }
        BIND (<http://www.opengis.net/def/function/geosparql/asGeoJSON>(?literal) AS ?json) FILTER (BOUND(?json)) }`;
    for (const row of (await ask(query, 'simple', {keep: Infinity, read: Infinity, signal})).rows) {
      const [at, json] = row.split('\t');
      shapes.push({geometry: JSON.parse(text(json)), describe: () => found[Number(at)].terms.map((term) => [render(term, true), ' '])});
    }
  }
  return shapes;
}

/**
 * @param {!Array<!Found>} found
 * @return {?Content} Nothing, if there is no geometry.
 */
function mapOf(found) {
  if (!found.length) {
    return null;
  }
  const place = html('div');
  fetchInto(place, 'Drawing the map…', async () => {
    const map = new MapView(await shapesOf(found.slice(0, MOST_DRAWN)));
    const left = Math.min(found.length, MOST_DRAWN) - map.drawn;
    return [
      map.drawn ? map.element : null,
      found.length > MOST_DRAWN ? html('p.muted', {}, `The map has the first ${figure(MOST_DRAWN)} of ${figure(found.length)} geometries.`) : null,
      left ? html('p.muted', {}, `The map leaves out ${count(left, 'literal')}: empty, ill-formed, off the globe, or in an unknown reference system.`) : null,
    ];
  });
  return place;
}

/**
 * @param {!Array<string>} rows Terms with tabs between.
 * @return {?Content} A map on which each geometry leads to the other terms of its row.
 */
export function mapOfAnswer(rows) {
  return mapOf(rows.filter((row) => row.includes('Literal>')).map((row) => row.split('\t')).flatMap((terms) =>
    terms.filter(isGeometry).map((literal) => ({literal, terms: terms.filter((term) => term && !isGeometry(term))}))));
}

/**
 * @param {string} resource
 * @param {!Array<!Group>} outgoing What is said of it.
 * @return {!Promise<?Content>} A map of its own geometry literals, and of those of its geometries.
 */
export async function mapOfResource(resource, outgoing) {
  const valuesOf = (/** !Array<!Group> */ groups) => [...new Set(groups.flatMap(({values}) => values.map(({term}) => term)))];
  const own = (/** string */ node, /** !Array<!Group> */ groups) => valuesOf(groups).filter(isGeometry).map((literal) => ({literal, terms: [node]}));
  const nodes = valuesOf(outgoing.filter(({property}) => TO_GEOMETRY.test(property))).filter(isResource).slice(0, MOST_FOLLOWED);
  const linked = await Promise.all(nodes.map(async (term) => own(term, (await getJson('workbench/resource', {term, regime: regime()}))['outgoing'])));
  return mapOf([...own(resource, outgoing), ...linked.flat()]);
}
