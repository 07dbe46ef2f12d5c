/** @fileoverview The store's settings, and this window's token. */

import {write} from '../changes.js';
import {button, fetchInto, html, input, show} from '../dom.js';
import {REGIMES} from '../regime.js';
import {changeToken, forgetToken, hasToken, send, store} from '../server.js';

/**
 * @param {!Array<string>} names
 * @param {string} chosen
 * @return {!HTMLSelectElement}
 */
function menu(names, chosen) {
  return /** @type {!HTMLSelectElement} */ (html('select', {}, names.map((name) => html('option', {selected: name === chosen}, name))));
}

/** @return {!HTMLElement} */
function token() {
  const state = html('p', {role: 'status'});
  const say = () => html('span', {}, hasToken() ? 'This tab of the browser has a token.' : 'This tab of the browser has no token.');
  const forget = () => {
    forgetToken();
    show(state, say());
  };
  show(state, say());
  return html('section', {}, html('h2', {}, 'Token'), state, html('div.bar', {},
      button('Change the token', () => void fetchInto(state, null, () => changeToken().then(say))), button('Forget the token', forget)));
}

/** @param {!Element} main */
export function settingsView(main) {
  fetchInto(main, 'Reading…', async () => {
    const reply = await send('GET', 'settings');
    const now = /** @type {!Object<string>} */ (await reply.json());
    const fields = [
      {name: 'regime', label: 'The regime of queries that name none', control: menu(REGIMES.map(({name}) => name), now['regime'])},
      {name: 'maintain', label: 'The inferences that every commit keeps up to date', control: menu(['rdfs', 'owl-rl'], now['maintain'])},
      {name: 'keep-changes', label: 'For how long to keep changes, such as 7d, or off', control: input({value: now['keep-changes'], required: true})},
      {name: 'geo-relations', label: 'Whether queries compute relations such as geo:sfWithin', control: menu(['off', 'on'], now['geo-relations'])},
    ];
    const submit = async (/** !Event */ event) => {
      event.preventDefault();
      // Only what the user has changed is sent, so others' changes to the rest stay.
      const changed = Object.fromEntries(fields.filter(({name, control}) => control.value !== now[name]).map(({name, control}) => [name, control.value]));
      const receipt = await write({title: 'Settings', method: 'PATCH', url: 'settings', body: JSON.stringify(changed), success: 'They are saved.'});
      Object.assign(now, receipt?.state === 'done' ? changed : {});
    };
    return [
      html('h1', {}, 'Settings'), html('p.muted', {}, 'They hold for every client of the store.'),
      html('form.upload', {submit}, fields.map(({label, control}) => html('label.field', {}, label, control)),
          store.readOnly ? html('p.notice', {}, 'This server is read-only.') : html('button.primary', {}, 'Save')),
      token(),
    ];
  });
}
