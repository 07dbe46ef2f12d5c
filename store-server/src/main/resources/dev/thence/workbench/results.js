/** @fileoverview The results of the store's SHACL shapes. */

import {Content, figure, html} from './dom.js';
import {Step, Term, proofButton, written} from './proof.js';
import {localName, render} from './terms.js';

/** @typedef {{focusNode: !Term, value: (!Term|undefined), severity: string, message: string, proofs: (!Array<!Step>|undefined)}} */
let Result;

/**
 * @typedef {{regime: string, graph: string, enforced: boolean, rdf4j: boolean, totals: string,
 *     groups: !Array<{shape: string, count: number, results: !Array<!Result>}>}}
 */
export let Report;

const MOST_GROUPS = 200;
const FEW_GROUPS = 10;

/**
 * @param {!Result} result
 * @param {boolean} withMessage
 * @return {!HTMLElement}
 */
function item({focusNode, value, message, proofs}, withMessage) {
  const node = written(focusNode);
  return html('li', {}, render(node),
      value && written(value) !== node ? [' has ', render(written(value), true)] : null,
      withMessage ? html('span.muted', {}, ` ${message}`) : null,
      proofs?.length ? [' ', html('span.tag.inferred', {}, 'rests on inference'), ' ', proofButton(proofs)] : null);
}

/**
 * @param {!Report} report
 * @return {?Content} The results by shape, the gravest first.
 */
export function byShape({groups}) {
  return [
    groups.slice(0, MOST_GROUPS).map(({shape, count, results}) => {
      const alike = results.every(({message}) => message === results[0].message);
      return html('details.finding', {open: groups.length < FEW_GROUPS},
          html('summary', {}, html('span.tag', {}, localName(`<${results[0].severity}>`)), ` ${shape} `,
              html('span.muted', {}, `(${figure(count)})`), alike ? html('div.message', {}, results[0].message) : null),
          html('ul.values', {}, results.map((result) => item(result, !alike)),
              count > results.length ? html('li.muted', {}, `and ${figure(count - results.length)} more`) : null));
    }),
    groups.length > MOST_GROUPS ?
        html('p.muted', {}, `And ${figure(groups.length - MOST_GROUPS)} smaller groups, which /shacl lists.`) :
        null,
  ];
}
