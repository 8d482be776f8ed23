import type { NameTracer } from './name-tracer.js';
import { indexPath } from './project/file-names.js';
import type { SourceModule } from './project/project-modules.js';
import { ASSIGNED, type Link } from './syntax/outline.js';

/** The name under which a module exports each value that it declares, by the key of the declaration. */
export function exportedNames(module: SourceModule, tracer: NameTracer): Map<string, string> {
  const names = new Map<string, string>();
  for (const [as, links] of module.outline.exports) {
    for (const link of links.filter(({ only, from }) => only !== 'type' && from === undefined)) {
      const origin = tracer.trace(module, link, 'value');
      if (origin?.module !== module) continue;
      if (as === origin.name || !names.has(origin.name)) names.set(origin.name, as === ASSIGNED ? 'default' : as);
    }
  }
  // Sorted, a namespace comes before its members.
  for (const key of [...module.outline.shared].sort()) {
    const dot = key.lastIndexOf('.');
    const outer = names.get(key.slice(0, dot));
    if (outer !== undefined && !names.has(key)) names.set(key, outer + key.slice(dot));
  }
  return names;
}

/** The modules and packages whose values a module exports again. */
export function passedOn(module: SourceModule, tracer: NameTracer, root: string): string[] {
  const isType = (link: Link): boolean =>
    !tracer.trace(module, link, 'value') && tracer.trace(module, link, 'type')?.module !== undefined;
  const named = [...module.outline.exports.values()].flat().filter((link) => !isType(link));
  const names = [...module.outline.stars, ...named].flatMap((link) => {
    const specifier = specifierBehind(link, module, tracer);
    const imported = specifier === undefined ? undefined : module.imports.get(specifier);
    if (!imported) return [];
    return 'package' in imported ? imported.package : indexPath(imported.file, root);
  });
  return [...new Set(names)].sort();
}

function specifierBehind(start: Link, module: SourceModule, tracer: NameTracer): string | undefined {
  const trail = new Set([start]);
  for (const link of trail) {
    const { only, from, name } = link;
    // `config.port` reads from an import, where `pg.Pool` is one.
    if (only === 'type' || (name.length > 1 && !tracer.trace(module, link, 'value'))) return undefined;
    if (from !== undefined) return from;
    const next = module.outline.links.get(name[0] ?? '');
    if (next) trail.add(next);
  }
  return undefined;
}
