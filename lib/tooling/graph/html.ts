import type { Graph } from './graph-model.js';

const DATA_TAG = '<script type="application/json" id="graph-data">';

/** The page for a graph. `template` is what `scripts/build-graph-page.js` writes. */
export function renderHtml(graph: Graph, template: string): string {
  const tag = template.indexOf(DATA_TAG);
  if (tag < 0) throw new Error('The template of the graph page has no place for the graph.');
  const at = tag + DATA_TAG.length;
  return template.slice(0, at) + inertJson(graph) + template.slice(at);
}

/** Only a `<` can end a script element or change how it is parsed. Editors offer to strip the two line separators. */
function inertJson(graph: Graph): string {
  return JSON.stringify(graph).replace(
    /[<\u2028\u2029]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}
