import path from 'node:path';
import ts from 'typescript';
import { readManifest } from '../../core/resources/package-roots.js';
import { isFile } from '../../core/resources/resource.js';
import { realPath } from '../../reflection/loading/export-origins.js';
import { isInside, isInstalled, isJavaScript } from './file-names.js';
import { OutputLayout } from './output-layout.js';
import type { Project } from './tsconfig.js';

/** Finds the source or the declarations behind a specifier. It accepts what any `moduleResolution` does. */
export class ModuleResolver {
  readonly #layouts: readonly OutputLayout[];
  readonly #owners = new Map<string, Project>();
  readonly #caches = new Map<Project, { options: ts.CompilerOptions; cache: ts.ModuleResolutionCache }[]>();
  /** An output counts as there if its source is, so that the types are the same before and after a build. */
  readonly #host: ts.ModuleResolutionHost = {
    fileExists: (file) => isFile(file) || this.sourceOf(file) !== undefined,
    readFile: (file) => ts.sys.readFile(file),
    realpath: realPath,
  };

  constructor(private readonly projects: readonly [Project, ...Project[]]) {
    this.#layouts = projects.map((project) => new OutputLayout(project, project.inputs));
    for (const project of projects.toReversed()) for (const input of project.inputs) this.#owners.set(input, project);
  }

  /** The project that compiles a file. One that is only imported belongs to the nearest. */
  ownerOf(file: string): Project {
    const around = () =>
      this.projects.filter(({ folder }) => isInside(file, folder)).sort((a, b) => b.folder.length - a.folder.length);
    return this.#owners.get(file) ?? around()[0] ?? this.projects[0];
  }

  sourceOf(output: string): string | undefined {
    for (const layout of this.#layouts) {
      const source = layout.sourceOf(path.resolve(output));
      if (source !== undefined) return source;
    }
    return undefined;
  }

  /** Whether a file is a dependency's. A package of the same workspace is as much the user's own as the project is. */
  isForeign(file: string): boolean {
    return isInstalled(file, this.projects[0].folder) || isOfBeanwire(file);
  }

  resolve(specifier: string, importer: string, mode: ts.ResolutionMode): ts.ResolvedModuleFull | undefined {
    let untyped: ts.ResolvedModuleFull | undefined;
    for (const { options, cache } of this.#waysOf(this.ownerOf(path.resolve(importer)))) {
      const wanted = options.moduleResolution === NODE_10 ? undefined : mode;
      const found = ts.resolveModuleName(
        specifier,
        importer,
        options,
        this.#host,
        cache,
        undefined,
        wanted,
      ).resolvedModule;
      if (!found) continue;
      if (!this.isForeign(found.resolvedFileName)) {
        const file = this.sourceOf(found.resolvedFileName) ?? found.resolvedFileName;
        return {
          resolvedFileName: file.replaceAll(path.sep, '/'),
          extension: extensionOf(file),
          isExternalLibraryImport: false,
        };
      }
      if (!isJavaScript(found.resolvedFileName)) return { ...found, isExternalLibraryImport: true };
      untyped ??= { ...found, isExternalLibraryImport: true };
    }
    return untyped;
  }

  #waysOf(project: Project): { options: ts.CompilerOptions; cache: ts.ModuleResolutionCache }[] {
    const known = this.#caches.get(project);
    if (known) return known;
    // The second finds declarations that a package has, but does not list among its "exports".
    const ways = [ts.ModuleResolutionKind.Bundler, NODE_10].map((moduleResolution) => {
      const customConditions = ['node', ...(project.options.customConditions ?? [])];
      const options = {
        ...project.options,
        module: ts.ModuleKind.Preserve,
        moduleResolution,
        customConditions,
        allowJs: true,
        resolveJsonModule: true,
      };
      return { options, cache: ts.createModuleResolutionCache(project.folder, (name) => name, options) };
    });
    this.#caches.set(project, ways);
    return ways;
  }
}

// eslint-disable-next-line @typescript-eslint/no-deprecated -- projects on TypeScript 5 still resolve this way
const NODE_10 = ts.ModuleResolutionKind.Node10;

function extensionOf(file: string): string {
  return /(\.d)?\.\w+$/.exec(file)?.[0] ?? '';
}

/** Its declarations are a package's also where it is linked in. */
function isOfBeanwire(file: string): boolean {
  const [folder] = /^.*(?=[/\\]dist[/\\]types[/\\]lib[/\\])/.exec(file) ?? [];
  return folder !== undefined && readManifest(folder).name === 'beanwire';
}
