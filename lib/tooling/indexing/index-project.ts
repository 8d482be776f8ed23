import path from 'node:path';
import type { Finding } from '../../core/errors/problem.js';
import { readFileSync } from '../../core/resources/file-system.js';
import { statOf } from '../../core/resources/resource.js';
import { contentHash } from '../../reflection/type-index/content-hash.js';
import { INDEX_VERSION, type IndexedModule, type IndexFile } from '../../reflection/type-index/index-format.js';
import { AnnotatedClasses } from './annotated-classes.js';
import { compact, listOrNone, recordOrNone } from './declarations/compact.js';
import { declarationsOf } from './declarations/declarations.js';
import { NameTracer } from './name-tracer.js';
import { indexPath } from './project/file-names.js';
import { ProjectModules, type SourceModule } from './project/project-modules.js';
import { readProjects } from './project/tsconfig.js';
import { exportedNames, passedOn } from './value-exports.js';

export interface IndexedProject {
  readonly index: IndexFile;
  /** A module that does not parse is reported here, and left out of the index. */
  readonly findings: readonly Finding[];
}

/**
 * Reads the TypeScript of a project. Paths in the index start from `root`.
 * @throws BeansError where the tsconfig.json cannot be read
 */
export function indexProject(tsconfig: string, root: string): IndexedProject {
  const { byFile, findings } = new ProjectModules(readProjects(tsconfig), path.resolve(root));
  const tracer = new NameTracer(byFile);
  const annotated = new AnnotatedClasses(tracer);

  const describe = (module: SourceModule): IndexedModule => {
    const exported = exportedNames(module, tracer);
    const outputs = [...module.outputs].map((file) => [indexPath(file, root), outputHash(file, module.file)] as const);
    return compact({
      hash: contentHash(module.text),
      outputs: recordOrNone(new Map(outputs)),
      classes: annotated.of(module, exported.keys()),
      passesOn: listOrNone(passedOn(module, tracer, root)),
      tracedThrough: listOrNone(barrelsBehind(module, byFile)),
      declarations: recordOrNone(declarationsOf(module, exported, tracer)),
    });
  };

  const sorted = [...byFile.values()].sort((one, other) => (one.path < other.path ? -1 : 1));
  const modules = Object.fromEntries(sorted.map((module) => [module.path, describe(module)]));
  return { index: { version: INDEX_VERSION, modules }, findings };
}

/** The modules whose re-exports a name in this one may have been traced through. */
function barrelsBehind(module: SourceModule, byFile: ReadonlyMap<string, SourceModule>): string[] {
  const passesNamesOn = ({ outline: { stars, exports, links } }: SourceModule): boolean =>
    stars.length > 0 ||
    [...exports.values()].flat().some(({ from, name }) => from !== undefined || links.has(name[0] ?? ''));
  const reached = new Set([module]);
  for (const { imports } of reached) {
    for (const imported of imports.values()) {
      const other = imported && 'file' in imported ? byFile.get(imported.file) : undefined;
      if (other && passesNamesOn(other)) reached.add(other);
    }
  }
  return [...reached]
    .slice(1)
    .map((barrel) => barrel.path)
    .sort();
}

function outputHash(output: string, source: string): string | null {
  const written = statOf(output);
  if (!written?.isFile() || written.mtimeMs < (statOf(source)?.mtimeMs ?? Infinity)) return null;
  try {
    return contentHash(readFileSync(output, 'utf8'));
  } catch {
    // A build that runs meanwhile may have removed it.
    return null;
  }
}
