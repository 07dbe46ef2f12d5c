/** @fileoverview Builds the page. Text only ever becomes text nodes: nothing here or elsewhere parses markup. */

const LONGEST_UNBROKEN = 22;

/** @typedef {(!Node|string|!Array<?>|null)} */
export let Content;

/**
 * @param {!Element} node
 * @param {!Object<?>} attributes A function is the listener for the event of that name; false leaves one out.
 * @param {!Array<?Content>} content
 */
function fill(node, attributes, content) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === 'function') {
      node.addEventListener(name, value);
    } else if (value !== false) {
      node.setAttribute(name, value === true ? '' : value);
    }
  }
  show(node, content);
}

/**
 * Replaces what an element holds.
 * @param {!Element} node
 * @param {...?Content} content
 */
export function show(node, ...content) {
  node.textContent = '';
  content.flat(Infinity).filter((part) => part !== null).forEach((part) => node.append(part));
}

/**
 * @param {string} tag A name, and then any classes, each after a dot.
 * @param {!Object<?>=} attributes
 * @param {...?Content} content
 * @return {!HTMLElement}
 */
export function html(tag, attributes = {}, ...content) {
  const [name, ...classes] = tag.split('.');
  const node = /** @type {!HTMLElement} */ (document.createElement(name));
  classes.forEach((each) => node.classList.add(each));
  fill(node, attributes, content);
  return node;
}

/**
 * @param {string} tag
 * @param {!Object<?>} attributes
 * @param {...?Content} content
 * @return {!Element}
 */
export function svg(tag, attributes, ...content) {
  const node = document.createElementNS('http://www.w3.org/2000/svg', tag);
  fill(node, attributes, content);
  return node;
}

/**
 * @param {!Object<?>} attributes
 * @return {!HTMLInputElement}
 */
export function input(attributes) {
  return /** @type {!HTMLInputElement} */ (html('input', attributes));
}

/**
 * @param {string} label
 * @param {function()} click
 * @return {!HTMLElement}
 */
export function button(label, click) {
  return html('button', {type: 'button', click}, label);
}

/**
 * @param {number} number
 * @return {string}
 */
export function figure(number) {
  return number.toLocaleString('en');
}

/**
 * @param {number} number
 * @param {string} noun
 * @return {string}
 */
export function count(number, noun) {
  return `${figure(number)} ${noun}${number === 1 ? '' : 's'}`;
}

/** @const {{regime: string}} What every address carries, unless it says otherwise. */
export const carried = {regime: ''};

/**
 * @param {string} name
 * @return {!Array<?Content>} The name, with places to break between its words, so that it need not break within one.
 */
export function breakable(name) {
  return name.length <= LONGEST_UNBROKEN ? [name] : name.split(/(?<=[^/:][/#_.])|(?<=\p{Ll}{3})(?=\p{Lu})/u).map((part) => [part, html('wbr')]);
}

/**
 * The address of one of the workbench's views. Every link is made here, so none can lead anywhere else.
 * @param {string} view
 * @param {!Object<string>=} parameters
 * @return {string}
 */
export function address(view, parameters = {}) {
  const query = new URLSearchParams({...(carried.regime ? carried : {}), ...parameters}).toString();
  return `#/${view}${query ? '?' + query : ''}`;
}

/**
 * Shows that work is under way, and then what came of it.
 * @param {!Element} place
 * @param {?Content} note
 * @param {function(): !Promise<?Content>} work
 */
export async function fetchInto(place, note, work) {
  const waiting = html('p.waiting', {role: 'status'}, note);
  show(place, waiting);
  let content;
  try {
    content = await work();
  } catch (failure) {
    content = failure.name === 'AbortError' ?
        html('p.muted', {}, 'Cancelled.') :
        html('p.error', {role: 'alert'}, failure.message);
  }
  // Later work may have taken the place meanwhile.
  if (place.contains(waiting)) {
    show(place, content);
  }
}

/**
 * Opens a dialog, which is removed when it closes.
 * @param {string} title
 * @param {...?Content} content
 * @return {!HTMLDialogElement}
 */
export function dialog(title, ...content) {
  const box = /** @type {!HTMLDialogElement} */ (html('dialog', {'aria-label': title, 'close': () => box.remove()}));
  show(box, html('div.bar', {}, html('h2.grow', {}, title), button('Close', () => box.close())), content);
  document.body.append(box);
  box.showModal();
  return box;
}

/**
 * Asks before something that cannot be undone. The focus starts on the way out.
 * @param {string} question
 * @param {string} consequence
 * @param {string} action
 * @return {!Promise<boolean>}
 */
export function confirmed(question, consequence, action) {
  return new Promise((resolve) => {
    const click = () => {
      resolve(true);
      box.close();
    };
    const box = dialog(question, html('p', {}, consequence), html('button.primary.danger', {type: 'button', click}, action));
    box.addEventListener('close', () => resolve(false));
  });
}
