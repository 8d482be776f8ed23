import path from 'node:path';
import ts from 'typescript';
import { readFileSync } from '../../core/resources/file-system.js';
import { findInstalled, versionOf } from '../../core/resources/package-roots.js';
import { statOf } from '../../core/resources/resource.js';
import { contentHash } from '../../reflection/type-index/content-hash.js';
import {
  INDEX_VERSION,
  type Declaration,
  type IndexedModule,
  type IndexedPackage,
  type IndexFile,
  type NamedType,
} from '../../reflection/type-index/index-format.js';
import { indexPath, packageNameOf } from '../checker/file-names.js';
import { fileOf } from '../checker/places.js';
import type { TypedProject } from '../checker/typed-project.js';
import type { ClassCandidate } from './class-uses.js';
import { compact, listOrNone, recordOrNone } from './compact.js';
import { DeclarationTable } from './declaration-table.js';
import { declareModule } from './module-declarations.js';
import { passedOn, tracedThrough } from './module-links.js';
import { isDecorated, type ModuleSurveys } from './module-survey.js';
import { Reach } from './reach.js';
import { packageFolderOf, TypeNames } from './type-names.js';

export interface WritingRequest {
  readonly project: TypedProject;
  readonly surveys: ModuleSurveys;
  /** The modules that parse. */
  readonly sources: readonly ts.SourceFile[];
  /** The folder that the paths in the index start from. */
  readonly root: string;
  /** The classes that bean files name. */
  readonly classes: readonly ClassCandidate[];
  readonly factoryMethods: ReadonlySet<string>;
  /** Told of each name of a type that leads nowhere. */
  readonly unresolved: (node: ts.Node) => void;
}

/** Puts an index together: all that the project's modules declare, and what its beans reach of packages. */
export class IndexWriter {
  readonly #names: TypeNames;
  readonly #table: DeclarationTable;
  readonly #exports = new Map<string, Map<string, NamedType>>();
  readonly #exportedAs = new Map<NamedType, string>();
  /** The files that the entry of each package was read from. */
  readonly #packages = new Map<string, Set<ts.SourceFile>>();
  /** The folder that a bean file finds each package from. */
  readonly #requested = new Map<string, string>();

  constructor(private readonly request: WritingRequest) {
    const { project, surveys, sources, root, classes, factoryMethods, unresolved } = request;
    const requested = classes.flatMap((candidate) => {
      const module = project.moduleOf(candidate);
      return module ? [[candidate.specifier, module] as const] : [];
    });
    this.#names = new TypeNames(project, root, sources, requested);
    const mayMakeBean = (node: ts.Declaration): boolean =>
      ts.isMethodDeclaration(node) && (isDecorated(node) || surveys.of(node.getSourceFile()).callsAnnotate);
    this.#table = new DeclarationTable(project.checker, this.#names, { factoryMethods, mayMakeBean, unresolved });
  }

  write(): IndexFile {
    const { sources, surveys, classes, factoryMethods } = this.request;
    // These come first, so that a function among them is written with its result.
    const named = classes.flatMap((candidate) => this.#declareUse(candidate));
    const makers = new Map(sources.map((source) => [source, this.#declareModule(source)]));
    const annotated = [...makers].flatMap(([source, own]) =>
      surveys.of(source).hasDecorator || surveys.of(source).callsAnnotate ? own : [],
    );
    new Reach(this.#table, factoryMethods, true).from([...named, ...annotated]);
    // A program may register any of its classes in code.
    new Reach(this.#table, factoryMethods, false).from([...makers.values()].flat());

    const declarations = this.#declarationsByUnit();
    const modules = sources.map(
      (source) => [this.#names.moduleKeyOf(source), this.#moduleEntry(source, declarations)] as const,
    );
    const packages = [...this.#packages.keys()]
      .sort()
      .map((specifier) => [specifier, this.#packageEntry(specifier, declarations)] as const);
    return { version: INDEX_VERSION, modules: Object.fromEntries(modules), packages: Object.fromEntries(packages) };
  }

  #declareModule(source: ts.SourceFile): NamedType[] {
    const module = this.#names.moduleKeyOf(source);
    const { types, makers, enums } = declareModule(source, module, this.request.project.checker, this.#table);
    for (const entry of types.flatMap((named) => this.#table.get(named) ?? []))
      Object.assign(entry, { written: entry.write(true), isInFull: true });
    for (const [named, name] of enums) this.#exportedAs.set(named, name);
    for (const { named, exportedAs } of makers) {
      if (exportedAs === undefined) continue;
      this.#exportedAs.set(named, exportedAs);
      if (named.name !== exportedAs && !types.includes(named)) this.#noteExport(module, exportedAs, named);
    }
    return makers.map(({ named }) => named);
  }

  /** The class or function that a name stands for, and those of its members that are factory methods. */
  #declareUse(candidate: ClassCandidate): NamedType[] {
    const { project, factoryMethods, sources } = this.request;
    const { specifier, exported, folder } = candidate;
    const module = project.moduleOf(candidate);
    const file = module?.declarations?.[0]?.getSourceFile();
    if (!module || !file) return [];
    const isOwn = project.isOwn(file) && ts.isSourceFile(module.declarations?.[0] ?? file);
    if (isOwn && !sources.includes(file)) return [];
    const unit = isOwn ? { module: this.#names.moduleKeyOf(file) } : { package: specifier };
    const ways = [
      exported,
      ...Array.from(factoryMethods, (method) => [...exported, method]).filter((way) => way.at(-1) !== 'default'),
    ];
    return ways.flatMap((way) => {
      // The factory method of a whole module may be one of its exports.
      const shorter = way.length > 1 && way[0] === 'default' ? way.slice(1) : undefined;
      const [found = way] = [way, shorter].filter((each) => each && this.#table.exportAt(module, each));
      const symbol = this.#table.exportAt(module, found);
      const name = (isOwn ? found : way).join('.');
      const named = symbol && this.#table.declareValue(symbol, unit, name.replace(/^default\./, ''), 'result');
      if (!named) return [];
      if (!isOwn) {
        this.#notePackage(specifier, [file]);
        this.#requested.set(specifier, folder);
      }
      this.#noteExport(unit.module ?? specifier, name, named);
      return named;
    });
  }

  #noteExport(unit: string, name: string, named: NamedType): void {
    this.#exports.set(unit, (this.#exports.get(unit) ?? new Map<string, NamedType>()).set(name, named));
  }

  #notePackage(specifier: string, files: readonly ts.SourceFile[]): void {
    this.#packages.set(specifier, new Set([...(this.#packages.get(specifier) ?? []), ...files]));
  }

  #declarationsByUnit(): Map<string, Map<string, Declaration>> {
    const units = new Map<string, Map<string, Declaration>>();
    for (const { named, written, files } of this.#table.entries.values()) {
      if (!written) continue;
      const key = named.module ?? named.package ?? '';
      const exportedAs = written.kind === 'function' ? undefined : this.#exportedAs.get(named);
      units.set(
        key,
        (units.get(key) ?? new Map<string, Declaration>()).set(
          named.name,
          exportedAs === undefined ? written : ({ ...written, exportedAs } as Declaration),
        ),
      );
      if (named.package !== undefined) this.#notePackage(key, files);
    }
    return units;
  }

  #moduleEntry(
    source: ts.SourceFile,
    declarations: ReadonlyMap<string, ReadonlyMap<string, Declaration>>,
  ): IndexedModule {
    const { project, surveys, root } = this.request;
    const key = this.#names.moduleKeyOf(source);
    const own = declarations.get(key) ?? new Map<string, Declaration>();
    const outputs = project
      .outputsOf(source)
      .map((file) => [indexPath(file, root), outputHash(file, fileOf(source))] as const);
    const keysOf = (origins: readonly (ts.Node | string)[]): readonly string[] | undefined => {
      const units = origins.map((origin) =>
        typeof origin === 'string' ? { package: origin } : this.#names.unitOf(origin),
      );
      return listOrNone(
        [...new Set(units.flatMap((unit) => unit.module ?? unit.package ?? []))]
          .filter((other) => other !== key)
          .sort(),
      );
    };
    const computedFrom = [...own].flatMap(([name, declaration]) =>
      'computed' in declaration ? (this.#table.get({ name, module: key })?.files ?? []) : [],
    );
    const origins = [...tracedThrough(source, project.checker), ...computedFrom];
    for (const origin of origins) {
      const specifier = this.#names.unitOf(origin).package;
      if (specifier !== undefined && this.#packages.has(specifier))
        this.#notePackage(specifier, [origin.getSourceFile()]);
    }
    const isRecorded = (origin: ts.Node): boolean =>
      project.isOwn(origin.getSourceFile()) || this.#packages.has(this.#names.unitOf(origin).package ?? '');
    const exports = [...(this.#exports.get(key) ?? [])].filter(
      ([name, named]) => named.module !== key || this.#exportedAs.get(named) !== name || named.name !== name,
    );
    return compact({
      hash: contentHash(source.text),
      outputs: recordOrNone(new Map(outputs)),
      classes: surveys.classesIn(source),
      passesOn: keysOf(passedOn(source, project.checker)),
      tracedThrough: keysOf(origins.filter(isRecorded)),
      declarations: recordOrNone(own),
      exports: recordOrNone(new Map(exports)),
    });
  }

  #packageEntry(
    specifier: string,
    declarations: ReadonlyMap<string, ReadonlyMap<string, Declaration>>,
  ): IndexedPackage {
    const { project, root } = this.request;
    const from = this.#requested.get(specifier) ?? root;
    const name = packageNameOf(specifier);
    const own = findInstalled(name, from);
    const files = [...(this.#packages.get(specifier) ?? [])].filter(
      (file) => !project.isOwn(file) && !project.program.isSourceFileDefaultLibrary(file),
    );
    const folders = new Set([...files.map(packageFolderOf), own]);
    const versions = new Map<string, string>();
    for (const folder of folders) {
      const installedAs = folder === own ? name : /(@[^/\\]+[/\\])?[^/\\]+$/.exec(folder ?? '')?.[0].replace('\\', '/');
      // A copy that only another package finds changes with that package.
      if (folder !== undefined && installedAs !== undefined && findInstalled(installedAs, from) === folder)
        versions.set(installedAs, versionOf(folder));
    }
    return compact({
      versions: Object.fromEntries([...versions].sort()),
      from: own === findInstalled(name, root) ? undefined : indexPath(path.resolve(from), root),
      exports: recordOrNone(this.#exports.get(specifier) ?? new Map<string, NamedType>()),
      declarations: recordOrNone(declarations.get(specifier) ?? new Map<string, Declaration>()),
    });
  }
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
