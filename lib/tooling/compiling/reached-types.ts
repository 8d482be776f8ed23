import path from 'node:path';
import type { IndexedModule, IndexFile } from '../../reflection/type-index/index-format.js';
import { compiledFormsOf } from '../../reflection/type-index/module-files.js';

/**
 * The part of an index that the imported modules lead to, without what only tells whether it is stale. So an edit
 * that changes no type leaves the compiled module as it is.
 */
export function reachedTypes(
  { version, modules, packages = {} }: IndexFile,
  root: string,
  imported: readonly string[],
): IndexFile | undefined {
  const files = new Set(imported);
  const isNeeded = ([source, module]: [string, IndexedModule]): boolean =>
    [source, ...compiledFormsOf(source, module)].some((name) => files.has(path.join(root, name))) ||
    Object.values(module.declarations ?? {}).some((declaration) => 'hasToken' in declaration);
  const reached = new Set(
    Object.entries(modules)
      .filter(isNeeded)
      .map(([source]) => source),
  );
  for (const source of reached)
    JSON.stringify(modules[source], (key, value: unknown) => {
      if (key === 'module' && typeof value === 'string' && Object.hasOwn(modules, value)) reached.add(value);
      return value;
    });

  const kept = Object.entries(modules).filter(([source, { declarations }]) => reached.has(source) && declarations);
  if (kept.length === 0 && Object.keys(packages).length === 0) return undefined;
  return {
    version,
    modules: Object.fromEntries(
      kept.map(([source, { declarations, exports, outputs = {} }]) => [
        source,
        // Compiled scans list only the modules that were imported, so none is to be passed over.
        {
          hash: '',
          classes: 'annotated',
          declarations,
          exports,
          outputs: Object.fromEntries(Object.keys(outputs).map((name) => [name, null])),
        },
      ]),
    ),
    packages: Object.fromEntries(
      Object.entries(packages).map(([name, { declarations, exports }]) => [
        name,
        { versions: {}, declarations, exports },
      ]),
    ),
  };
}
