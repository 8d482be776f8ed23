import { isBuiltin } from 'node:module';
import path from 'node:path';
import { enclosingPackage } from '../../../core/resources/package-roots.js';
import { isFile } from '../../../core/resources/resource.js';
import { isInside, isInstalled, isTypeScript } from './file-names.js';
import { linkedFile } from './linked-packages.js';
import { OutputLayout } from './output-layout.js';
import { SubpathImports } from './subpath-imports.js';
import type { Project } from './tsconfig.js';

/** What a specifier names. A file need not be TypeScript. */
export type Imported = { readonly file: string } | { readonly package: string };

const RELATIVE = /^\.\.?(?:\/|$)/;
const SOURCE_ENDINGS = new Map([
  ['', ['.ts', '.tsx', '.d.ts']],
  ['m', ['.mts', '.d.mts']],
  ['c', ['.cts', '.d.cts']],
]);

/** Finds the source behind a specifier. It accepts what any `moduleResolution` does: the compiler has been the judge. */
export class ModuleResolver {
  readonly #layouts: readonly OutputLayout[];
  readonly #subpathImports = new Map<string, SubpathImports>();
  readonly #files = new Map<string, string | undefined>();

  constructor(projects: readonly Project[]) {
    this.#layouts = projects.map((project) => new OutputLayout(project, project.inputs));
  }

  resolve(specifier: string, importer: string, project: Project): Imported | undefined {
    const folder = path.dirname(importer);
    if (RELATIVE.test(specifier) || path.isAbsolute(specifier)) {
      const location = path.resolve(folder, specifier, /(?:^|\/)\.{0,2}$/.test(specifier) ? 'index' : '');
      return this.#firstOf([location, ...inOtherRoots(location, project.rootDirs)], project);
    }
    const mapped = this.#firstOf(project.mapped(specifier), project);
    return (
      mapped ??
      (specifier.startsWith('#') ? this.#subpath(specifier, folder, project) : this.#package(specifier, importer))
    );
  }

  #package(specifier: string, importer: string): Imported {
    const linked = isBuiltin(specifier) ? undefined : linkedFile(specifier, importer);
    const file = linked === undefined ? undefined : this.#fileAt(linked);
    return file !== undefined && isTypeScript(file) ? { file } : packageNamed(specifier);
  }

  #subpath(specifier: string, folder: string, project: Project): Imported | undefined {
    const owner = enclosingPackage(folder);
    if (owner === undefined) return undefined;
    const imports = this.#subpathImports.get(owner) ?? new SubpathImports(owner);
    this.#subpathImports.set(owner, imports);
    for (const target of imports.targetsOf(specifier, project.customConditions)) {
      const found = RELATIVE.test(target) ? this.#firstOf([path.join(owner, target)], project) : packageNamed(target);
      if (found) return found;
    }
    return undefined;
  }

  #firstOf(locations: readonly string[], project: Project): Imported | undefined {
    for (const location of locations) {
      const file = isInstalled(location, project.folder) ? undefined : this.#fileAt(path.resolve(location));
      if (file !== undefined) return { file };
    }
    return undefined;
  }

  #fileAt(location: string): string | undefined {
    if (!this.#files.has(location)) {
      // A source comes before what was built from it, so that the index is the same before and after a build.
      const places = [...this.#layouts.flatMap((layout) => layout.originsOf(location)), location];
      const untyped = [location, `${location}.js`, path.join(location, 'index.js')];
      this.#files.set(location, [...places.flatMap(sourcesFor), ...untyped].find(isFile));
    }
    return this.#files.get(location);
  }
}

function sourcesFor(location: string): string[] {
  const withEndings = (stem: string, flavour = ''): string[] =>
    SOURCE_ENDINGS.get(flavour)?.map((ending) => stem + ending) ?? [];
  const [, stem, flavour] = /^(.*?)(?:\.d(?=\.[cm]?ts$))?\.([cm]?)[jt]sx?$/.exec(location) ?? [];
  return [
    ...(stem === undefined ? [] : withEndings(stem, flavour)),
    ...withEndings(location),
    ...withEndings(path.join(location, 'index')),
  ];
}

function inOtherRoots(location: string, rootDirs: readonly string[]): string[] {
  const homes = rootDirs.filter((root) => isInside(location, root));
  return homes.flatMap((home) => rootDirs.map((root) => path.join(root, path.relative(home, location))));
}

function packageNamed(specifier: string): Imported {
  return { package: isBuiltin(specifier) && !specifier.startsWith('node:') ? `node:${specifier}` : specifier };
}
