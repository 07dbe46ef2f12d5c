/** @fileoverview The one regime under which every screen shows the store. */

import {write} from './changes.js';
import {Content, button, carried, html, input, show} from './dom.js';
import {ofWindow} from './keeper.js';
import {store} from './server.js';

/** @typedef {{name: string, meaning: string}} */
let Regime;

/** @const {!Array<!Regime>} */
export const REGIMES = [
  {name: 'simple', meaning: 'The asserted triples only'},
  {name: 'rdf', meaning: 'Also the RDF axioms, and that each predicate is a property'},
  {name: 'rdfs', meaning: 'Also all that follows from hierarchies, domains and ranges'},
  {name: 'owl-rl', meaning: 'Also inverses, transitivity, chains, restrictions and sameAs'},
  {name: 'rules', meaning: 'Also what the store\'s own rules conclude'},
];

const place = /** @type {!HTMLElement} */ (document.getElementById('regime'));

/** @return {string} */
export function regime() {
  return carried.regime;
}

/** @return {!Array<!Regime>} Those that the user can choose. */
function offered() {
  return REGIMES.filter(({name}) => name !== 'rules' || store.hasRules || [store.regime, regime()].includes(name));
}

/** @return {!Array<!Regime>} Those that the store keeps up to date, and the chosen one. */
export function compared() {
  return offered().filter(({name}) => name !== 'owl-rl' || [store.maintained, regime()].includes(name));
}

/** @param {?string} wanted Null, or an unknown name, keeps the window's last choice, or else takes the store's default. */
export function chooseRegime(wanted) {
  const known = (/** ?string */ given) => REGIMES.find(({name}) => name === given)?.name;
  carried.regime = known(wanted) ? ofWindow('regime', wanted) : known(ofWindow('regime')) || store.regime;
}

/**
 * Shows the choice. The buttons are made anew only if they differ, as one of them may have the focus.
 * @param {function(string)} chosen
 */
export function showRegimes(chosen) {
  if (place.textContent !== offered().map(({name}) => name).join('')) {
    show(place, offered().map(({name, meaning}) =>
      html('label', {title: meaning}, input({type: 'radio', name: 'regime', value: name, change: () => chosen(name)}), name)));
  }
  place.querySelectorAll('input').forEach((radio) => {
    /** @type {!HTMLInputElement} */ (radio).checked = radio.getAttribute('value') === regime();
  });
}

/** @return {?Content} An offer to maintain the regime, if the store does not. */
export function offerToMaintain() {
  const maintain = () => void write({
    title: 'Settings', method: 'PATCH', url: 'settings', body: '{"maintain": "owl-rl"}', success: 'The store now maintains owl-rl.',
  });
  return regime() !== 'owl-rl' || store.maintained === 'owl-rl' ? null : html('p.notice', {},
      'The store does not maintain owl-rl, so it is worked out again after each commit. ', store.readOnly ? null : button('Maintain it', maintain));
}
