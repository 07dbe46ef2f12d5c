/** @fileoverview The store's own shapes: their results, and an editor. */

import {Content, confirmed, fetchInto, html, input, show} from '../dom.js';
import {Editor} from '../editor.js';
import {Report, byShape} from '../results.js';
import {getJson, refresh, send, store} from '../server.js';

const REGIMES = ['simple', 'rdf', 'rdfs', 'owl-rl', 'rules'];
const EXAMPLE = `PREFIX sh: <http://www.w3.org/ns/shacl#>
PREFIX : <http://example.org/>
:PersonShape sh:targetClass :Person ; sh:property [ sh:path :name ; sh:minCount 1 ] .`;

/**
 * What the user has typed and not applied. It outlives a visit to another view.
 * @type {?string}
 */
let draft = null;

/**
 * @param {!Report} report
 * @return {?Content}
 */
function results(report) {
  if (!store.hasShapes) {
    return html('p.muted', {}, 'The store has no shapes. Once it has, every commit keeps their results up to date.');
  }
  return report.groups.length ?
      [html('p.error', {}, `The data does not conform: ${report.totals}.`), byShape(report)] :
      html('p.done', {}, 'The data conforms.');
}

/**
 * @param {!Report} report
 * @param {string} text
 * @param {!Element} resultsPlace
 * @return {?Content}
 */
function form(report, text, resultsPlace) {
  const outcome = html('div', {}, draft === null ? null : html('p.notice', {}, 'These changes have not been applied.'));
  const editor = new Editor('Shapes', false);
  const enforce = input({type: 'checkbox', checked: report.enforced});
  const regime = /** @type {!HTMLSelectElement} */ (
      html('select', {}, REGIMES.map((name) => html('option', {selected: name === report.regime}, name))));
  const apply = async () => {
    const edited = editor.raw();
    if (!edited.trim() && store.hasShapes && !await confirmed('Remove the shapes?', 'No commit will be validated.', 'Remove')) {
      return;
    }
    editor.mark(null);
    fetchInto(outcome, 'Validating…', async () => {
      const options = new URLSearchParams({regime: regime.value, graph: report.graph, enforce: `${enforce.checked}`});
      const reply = await (edited.trim() ? send('PUT', `shapes?${options}`, edited) : send('DELETE', 'shapes'))
          .catch((/** ? */ failure) => {
            editor.mark(failure.message);
            throw new Error(`The store keeps the shapes that it had. ${failure.message}`);
          });
      draft = null;
      await refresh();
      show(resultsPlace, results(await getJson('workbench/shapes')));
      const warnings = reply.headers.get('Thence-Warning');
      return [html('p.done', {role: 'status'}, store.hasShapes ? 'The shapes are in force.' : 'The store has no shapes now.'),
        warnings ? html('p.notice', {}, warnings) : null];
    });
  };
  requestAnimationFrame(() => {
    editor.open(text);
    editor.onRun = () => void apply();
    editor.onChange = () => {
      draft = editor.raw();
    };
  });
  return [
    editor.element,
    store.readOnly ? html('p.notice', {}, 'This server is read-only.') : html('div.bar', {},
        html('button.primary', {type: 'button', click: apply}, 'Apply'),
        html('label', {}, 'Regime ', regime),
        html('label', {}, enforce, ' Refuse commits that add a violation')),
    outcome,
  ];
}

/** @param {!Element} main */
export function shapesView(main) {
  fetchInto(main, 'Reading…', async () => {
    const /** !Report */ report = await getJson('workbench/shapes');
    const text = draft ?? await (await send('GET', 'shapes')).text();
    const place = html('div', {}, results(report));
    return [
      html('h1', {}, 'Shapes'),
      report.rdf4j ?
          [html('p.muted', {}, 'These are the triples of RDF4J\'s shape graph. Change them as you would any other graph.'), html('pre', {}, text)] :
          form(report, text, place),
      html('h2', {}, 'Results'), place,
      store.hasShapes ? null : [html('h2', {}, 'An example'), html('pre', {}, EXAMPLE)],
    ];
  });
}
