import path from 'node:path';
import type { Warn } from '../../core/errors/logger.js';
import { displayPath } from '../../core/places/source.js';
import { prototypeOf, type Producer } from '../../core/runtime/objects.js';
import { quotedList } from '../../core/text/words.js';
import { homeOf } from '../loading/class-homes.js';
import { hasImported, originsOf } from '../loading/export-origins.js';
import { parsedSignatureOf } from '../source/signature.js';
import { plainParameterNames } from '../source/source-glance.js';
import { isDeclaredApart, type Declarations } from './declarations.js';
import type { ClassDeclaration, FunctionDeclaration, IndexedModule, NamedType } from './index-format.js';
import { REINDEX } from './index-reading.js';
import { compiledFormsOf, type UnlistedModules } from './module-files.js';

interface Entry {
  readonly type: NamedType;
  readonly declaration: ClassDeclaration | FunctionDeclaration;
}

/** Tells which declaration of an index a class or function at run time was compiled from. */
export class Identification {
  /** By the real path of a source or of a compiled file. */
  readonly #sources = new Map<string, string>();
  readonly #byName = new Map<string, Entry[]>();
  readonly #byExport = new Map<string, Entry>();
  readonly #reported = new Set<string>();

  constructor(
    private readonly root: string,
    private readonly modules: ReadonlyMap<string, IndexedModule>,
    declared: Declarations,
    private readonly unlisted: UnlistedModules,
    private readonly warn: Warn,
  ) {
    for (const [module, { declarations = {}, exports = {} }] of modules) {
      for (const file of this.#filesOf(module)) this.#sources.set(file, module);
      for (const [name, declaration] of Object.entries(declarations)) {
        if (declaration.kind !== 'class' && declaration.kind !== 'function') continue;
        const entry = { type: { name, module }, declaration };
        const exported = declaration.kind === 'class' ? declaration.exportedAs : name;
        if (exported !== undefined) this.#byExport.set(`${module}#${exported}`, entry);
        const simpleName = name.slice(name.lastIndexOf('.') + 1);
        if (!this.#byName.get(simpleName)?.push(entry)) this.#byName.set(simpleName, [entry]);
      }
      for (const [name, type] of Object.entries(exports)) {
        const declaration = declared.of(type);
        if (declaration?.kind === 'class' || declaration?.kind === 'function')
          this.#byExport.set(`${module}#${name}`, { type, declaration });
      }
    }
  }

  /** The key in the index of a source or of its compiled form. */
  moduleAt(file: string): string | undefined {
    return this.#sources.get(file);
  }

  identify(fn: Producer): NamedType | undefined {
    const origins = originsOf(fn);
    const modules = origins.flatMap(({ file, name }) => {
      const module = this.moduleAt(file);
      return module === undefined ? [] : [{ file, entry: this.#byExport.get(`${module}#${name}`) }];
    });
    for (const { file } of origins) this.#warnIfUnlisted(file);
    if (origins.length > 0 && modules.length === 0) return undefined;
    const exported = modules.find(({ entry }) => entry);
    if (!exported?.entry) return this.#byLooks(fn);
    if (exported.entry.type.package !== undefined || resembles(fn, exported.entry.declaration))
      return exported.entry.type;
    // A declaration file leaves out the parameters of a private constructor.
    if (isDeclaredApart(exported.entry.type)) return undefined;
    const message = `${fn.name} differs from its source in the type index, which is not used for it.`;
    this.warn(`${message} Compile the project again. Or: ${REINDEX}`, { file: exported.file, line: 1, column: 1 });
    return undefined;
  }

  /** For what the program has imported itself, or what has come through a module that only passes it on. */
  #byLooks(fn: Producer): NamedType | undefined {
    const alike = this.#namesakesOf(fn).filter(
      (entry) => !this.#isAnother(entry) && resembles(fn, entry.declaration) && hasNoMore(fn, entry.declaration),
    );
    const fitting = alike.length > 1 ? alike.filter(({ declaration }) => hasSameNames(fn, declaration)) : alike;
    if (fitting.length === 1) return fitting[0]?.type;
    if (alike.length > 1) {
      const files = quotedList(
        alike.map(({ type }) => displayPath(path.join(this.root, type.module ?? ''))),
        'or',
      );
      this.warn(`The type index is not used for ${fn.name}, which may be the one of ${files}. Rename one of them.`);
    }
    return undefined;
  }

  /** The entries with its name. Where its module is known, only that one's count. */
  #namesakesOf(fn: Producer): readonly Entry[] {
    const entries = this.#byName.get(fn.name) ?? [];
    const home = homeOf(fn);
    if (home === undefined) return entries;
    this.#warnIfUnlisted(home);
    // Any other file may be a bundle of the project's modules.
    const isModule = this.unlisted.isOfProject(home) || /\.[cm]?tsx?$/.test(home);
    return isModule ? entries.filter(({ type }) => type.module === this.moduleAt(home)) : entries;
  }

  #warnIfUnlisted(file: string): void {
    const source = this.unlisted.sourceOf(file);
    if (source === undefined || this.#reported.size === this.#reported.add(source).size) return;
    const message = `The type index does not have this module, so nothing is known of its types. ${REINDEX}`;
    this.warn(message, { file: source, line: 1, column: 1 });
  }

  /** What an imported module exports has its origin, so a function without that one is something else. */
  #isAnother({ type, declaration }: Entry): boolean {
    const isExported = declaration.kind === 'function' || declaration.exportedAs !== undefined;
    return isExported && !type.name.includes('.') && this.#filesOf(type.module ?? '').some(hasImported);
  }

  #filesOf(module: string): string[] {
    return [module, ...compiledFormsOf(module, this.modules.get(module))].map((name) => path.join(this.root, name));
  }
}

function resembles(fn: Producer, declaration: Entry['declaration']): boolean {
  if (declaration.parameters && declaration.parameters.length !== plainParameterNames(fn)?.length) {
    const { parameters, inheritedFrom } = parsedSignatureOf(fn);
    // A class decorator may have put a subclass in its place.
    if (!inheritedFrom && declaration.parameters.length !== parameters.length) return false;
  }
  const methods = declaration.kind === 'class' ? Object.entries(declaration.methods ?? {}) : [];
  const prototype = prototypeOf(fn) ?? {};
  return methods.every(
    ([name, { abstract, optional }]) => abstract ?? optional ?? (name.startsWith('#') || name in prototype),
  );
}

function hasNoMore(fn: Producer, declaration: Entry['declaration']): boolean {
  const members = declaration.kind === 'class' ? { ...declaration.fields, ...declaration.methods } : {};
  const names = Object.getOwnPropertyNames(prototypeOf(fn) ?? {});
  return names.every((name) => name === 'constructor' || Object.hasOwn(members, name));
}

function hasSameNames(fn: Producer, { parameters = [] }: Entry['declaration']): boolean {
  const own = parsedSignatureOf(fn);
  const names = own.inheritedFrom ? [] : own.parameters.map(({ name }) => name);
  return names.length === parameters.length && parameters.every(({ name }, at) => name === names[at]);
}
