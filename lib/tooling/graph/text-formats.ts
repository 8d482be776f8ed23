// Nodes are numbered in both formats, so that a bean's name is only ever the text of a label.
import { oneLine } from '../output/terminal.js';
import type { Graph, GraphBean, GraphEdge } from './graph-model.js';

function labelOf({ name, madeBy, scope, lazy, abstract }: GraphBean): string[] {
  const traits = [abstract && 'abstract', scope !== 'singleton' && scope, lazy && 'lazy'].filter(Boolean).join(', ');
  return [name, madeBy, traits].filter(Boolean).map(oneLine);
}

function numbered(
  { beans, edges }: Graph,
  line: (from: string, to: string, kind: GraphEdge['kind']) => string,
): string[] {
  const ids = new Map(beans.map(({ name }, index) => [name, `n${index}`]));
  return edges.map(({ from, to, kind }) => line(ids.get(from) ?? '', ids.get(to) ?? '', kind));
}

const DOT_STYLES = { needs: '', deferred: ' [style=dashed]', parent: ' [style=dotted, arrowhead=empty]' };

export function renderDot(graph: Graph): string {
  // Graphviz gives a meaning to backslashes and to HTML's entities, even in a plain label.
  const escaped = (text: string): string => text.replace(/["\\]/g, '\\$&').replaceAll('&', '&amp;');
  const lines = [
    'rankdir=LR;',
    'node [shape=box, style=rounded, fontname="Helvetica"];',
    ...graph.beans.map((bean, index) => `n${index} [label="${labelOf(bean).map(escaped).join('\\n')}"];`),
    ...numbered(graph, (from, to, kind) => `${from} -> ${to}${DOT_STYLES[kind]};`),
  ];
  return `digraph beans {\n${lines.map((line) => `  ${line}\n`).join('')}}\n`;
}

const MERMAID_ARROWS = { needs: '-->', deferred: '-.->', parent: '-. parent .->' };

export function renderMermaid(graph: Graph): string {
  // A label is read as HTML, as Markdown and for icons, so all but letters and digits go as entity codes.
  const escaped = (text: string): string =>
    text.replace(/[^\p{L}\p{N} .,/-]|^[ -]|(?<=^\d+)\./gu, (sign) => `#${sign.codePointAt(0)};`);
  const lines = [
    ...graph.beans.map((bean, index) => `n${index}["${labelOf(bean).map(escaped).join('<br>')}"]`),
    ...numbered(graph, (from, to, kind) => `${from} ${MERMAID_ARROWS[kind]} ${to}`),
  ];
  return `flowchart LR\n${lines.map((line) => `  ${line}\n`).join('')}`;
}
