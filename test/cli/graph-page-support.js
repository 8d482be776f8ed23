import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { tsImport } from 'tsx/esm/api';
import { buildGraphPage } from '../../scripts/build-graph-page.js';

const { renderHtml } = await tsImport('../../lib/cli/graph/html.ts', import.meta.url);

const scratch = mkdtempSync(path.join(tmpdir(), 'beanwire-page-'));
process.once('exit', () => rmSync(scratch, { recursive: true, force: true }));

/** The path of the page for some beans, each of which is `{ name, needs, value?, scope?, lazy? }`. */
export async function pageFor(beans) {
  const graph = {
    version: 1,
    beans: beans.map(({ name, value, scope = 'singleton', lazy = false }, index) => ({
      name,
      aliases: [],
      madeBy: 'Holder',
      scope,
      lazy,
      abstract: false,
      place: `beans.xml:${index + 2}`,
      values: value === undefined ? [] : [{ target: 'property value', value }],
    })),
    edges: beans.flatMap(({ name, needs }) =>
      needs.map((to) => ({ from: name, to, kind: 'needs', via: ['property peers'] })),
    ),
  };
  const file = path.join(mkdtempSync(path.join(scratch, 'case-')), 'graph.html');
  await buildGraphPage(file);
  writeFileSync(file, renderHtml(graph, readFileSync(file, 'utf8')));
  return file;
}
