import path from 'node:path';
import ts from 'typescript';
import { compilerHostOf } from './compiler-host.js';
import { isInside, isJavaScript } from './file-names.js';
import { ModuleResolver } from './module-resolver.js';
import { OutputLayout } from './output-layout.js';
import { fileOf, placeOfDiagnostic } from './places.js';
import { plainProject, readProjects, type Project } from './tsconfig.js';

/** A module as a bean file names it. */
export interface ModuleRequest {
  readonly specifier: string;
  /** The folder of that file. */
  readonly folder: string;
}

export interface ProjectRequest {
  readonly folder: string;
  readonly tsconfig: string | undefined;
  /** Modules to read beside those of the tsconfig.json. */
  readonly modules: readonly ModuleRequest[];
}

/** Whatever the project says, these hold. Nothing is reported, so the options only decide what a type is. */
const OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ESNext,
  moduleResolution: ts.ModuleResolutionKind.NodeNext,
  module: ts.ModuleKind.NodeNext,
  allowJs: true,
  resolveJsonModule: true,
  strict: true,
  skipLibCheck: true,
  libReplacement: false,
  jsx: ts.JsxEmit.Preserve,
  declaration: true,
  emitDeclarationOnly: true,
};

/** A project's code and the packages that it uses, as TypeScript's checker sees them. None of it is run. */
export class TypedProject {
  readonly program: ts.Program;
  readonly checker: ts.TypeChecker;
  readonly resolver: ModuleResolver;
  /** The user's own modules, in the order of their paths. */
  readonly sources: readonly ts.SourceFile[];
  readonly #virtual = new Map<string, string>();
  readonly #host: ts.CompilerHost;
  readonly #layouts = new Map<Project, OutputLayout>();

  /** @throws BeansError where a tsconfig.json cannot be read */
  constructor({ folder, tsconfig, modules }: ProjectRequest) {
    const [first = plainProject(folder), ...others] = projectsFor({ folder, tsconfig, modules });
    this.resolver = new ModuleResolver([first, ...others]);
    for (const { specifier, folder: from } of modules) {
      const file = importerIn(from);
      this.#virtual.set(file, `${this.#virtual.get(file) ?? ''}export * from ${JSON.stringify(specifier)};\n`);
    }
    this.#host = compilerHostOf(first.folder, this.resolver, this.#virtual);
    const { typeRoots, experimentalDecorators } = first.options;
    this.program = ts.createProgram({
      rootNames: [...new Set([first, ...others].flatMap(({ inputs }) => inputs)), ...this.#virtual.keys()],
      options: { ...OPTIONS, typeRoots, experimentalDecorators, types: ['node'] },
      host: this.#host,
    });
    this.checker = this.program.getTypeChecker();
    this.sources = this.program
      .getSourceFiles()
      .filter((file) => this.isOwn(file) && !file.fileName.endsWith('.json'))
      .sort((a, b) => (a.fileName < b.fileName ? -1 : 1));
  }

  isOwn(file: ts.SourceFile): boolean {
    return (
      !this.program.isSourceFileDefaultLibrary(file) &&
      !this.#virtual.has(fileOf(file)) &&
      !this.resolver.isForeign(fileOf(file))
    );
  }

  /** The module that a request has led to, if it has types. */
  moduleOf({ specifier, folder }: ModuleRequest): ts.Symbol | undefined {
    const statements = this.program.getSourceFile(importerIn(folder))?.statements.filter(ts.isExportDeclaration);
    const literal = statements
      ?.map(({ moduleSpecifier }) => moduleSpecifier)
      .find((node) => node && ts.isStringLiteral(node) && node.text === specifier);
    return literal && this.checker.getSymbolAtLocation(literal);
  }

  /** The file that a request leads to, also if that has no types. */
  resolve(request: ModuleRequest): string | undefined {
    return resolve(this.resolver, request);
  }

  /** Where the compiler may write a source. */
  outputsOf(source: ts.SourceFile): string[] {
    const { resolver } = this;
    const project = resolver.ownerOf(fileOf(source));
    let layout = this.#layouts.get(project);
    if (!layout) {
      const files = this.program
        .getSourceFiles()
        .filter((file) => this.isOwn(file))
        .map(fileOf);
      const compiled = files.filter(
        (file) => resolver.ownerOf(file) === project && (!isJavaScript(file) || project.options.allowJs),
      );
      this.#layouts.set(project, (layout = new OutputLayout(project, compiled)));
    }
    return layout.outputsOf(fileOf(source));
  }

  /** The declarations that the compiler would write for a further module of the project. */
  declarationsOf(file: string, text: string): { readonly output: string; readonly faultyLines: readonly number[] } {
    this.#virtual.set(file, text);
    const program = ts.createProgram({
      rootNames: [...this.program.getRootFileNames(), file],
      options: this.program.getCompilerOptions(),
      host: this.#host,
    });
    const source = program.getSourceFile(file);
    let output = '';
    const { diagnostics } = program.emit(source, (_, written) => (output = written), undefined, true);
    const faults = [...diagnostics, ...program.getSemanticDiagnostics(source)];
    return { output, faultyLines: faults.flatMap((fault) => placeOfDiagnostic(fault)?.line ?? []) };
  }
}

/** A tsconfig.json further up is another program's if the folder has modules of its own, and it compiles none of them. */
function projectsFor({ folder, tsconfig, modules }: ProjectRequest): Project[] {
  const [first, ...others] = tsconfig === undefined ? [] : readProjects(tsconfig);
  if (!first) return [];
  const projects = [first, ...others] as const;
  const hasInputsHere = projects.some(({ inputs }) => inputs.some((input) => isInside(input, folder)));
  if (hasInputsHere || isInside(first.folder, folder)) return [...projects];
  const resolver = new ModuleResolver(projects);
  const own = modules.flatMap((module) => resolve(resolver, module) ?? []).filter((file) => !resolver.isForeign(file));
  return own.length > 0 && own.every((file) => isInside(file, folder)) ? [] : [...projects];
}

function resolve(resolver: ModuleResolver, { specifier, folder }: ModuleRequest): string | undefined {
  return resolver.resolve(specifier, importerIn(folder), ts.ModuleKind.ESNext)?.resolvedFileName;
}

/** The container imports as an ES module does, from the folder of the bean file. */
function importerIn(folder: string): string {
  return path.join(folder, '__beanwire__.mts');
}
