import { readFileSync } from '../../core/resources/file-system.js';
import type { ApplicationFlags } from '../examination/application.js';
import { graphOf } from '../description/bean-graph.js';
import { examine, reportProblems } from '../examination/examination.js';
import type { Graph } from '../graph/graph-model.js';
import { renderHtml } from '../graph/html.js';
import { renderDot, renderMermaid } from '../graph/text-formats.js';
import { writeWhole } from '../output/output-file.js';
import { standardOutput } from '../output/terminal.js';

const RENDERERS = {
  dot: renderDot,
  mermaid: renderMermaid,
  json: (graph: Graph) => `${JSON.stringify(graph, undefined, 2)}\n`,
  html: (graph: Graph) => renderHtml(graph, readFileSync(new URL('graph-page.html', import.meta.url), 'utf8')),
};

export interface GraphFlags extends ApplicationFlags {
  readonly format: keyof typeof RENDERERS;
  readonly out?: string;
}

/** A picture helps most where there is a cycle, so it is drawn in spite of problems. */
export function graph(files: readonly string[], flags: GraphFlags): Promise<number> {
  return examine(files, flags, (examination) => {
    const drawn = graphOf(examination);
    if (drawn.beans.length > 0 || examination.findings.length === 0) {
      const text = RENDERERS[flags.format](drawn);
      if (flags.out === undefined) standardOutput.write(text);
      else writeWhole(flags.out, text);
    }
    return reportProblems(examination);
  });
}
