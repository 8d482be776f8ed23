import type { ApplicationFlags } from '../examination/application.js';
import { beansOf } from '../description/bean-graph.js';
import { examine, reportProblems } from '../examination/examination.js';
import type { GraphBean } from '../graph/graph-model.js';
import { standardOutput } from '../output/terminal.js';

export function list(files: readonly string[], flags: ApplicationFlags & { readonly format: string }): Promise<number> {
  return examine(files, flags, (examination) => {
    const beans = beansOf(examination);
    if (flags.format === 'json') standardOutput.json({ version: 1, beans });
    else standardOutput.table([['Name', 'Made by', 'Scope', 'Defined at'], ...beans.map(rowOf)]);
    return reportProblems(examination);
  });
}

function rowOf({ name, aliases, madeBy, scope, lazy, abstract, place }: GraphBean): string[] {
  // The first nameless bean of a class has the name of that class as an alias.
  const others = aliases.filter((alias) => alias !== madeBy);
  return [
    others.length > 0 ? `${name} (${others.join(', ')})` : name,
    madeBy.replace(/^org\.springframework\.(\w+\.)+(?=[A-Z])/, ''),
    abstract ? 'abstract' : `${scope}${lazy ? ', lazy' : ''}`,
    place,
  ];
}
