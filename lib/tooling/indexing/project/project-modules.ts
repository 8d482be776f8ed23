import type { Program } from '@babel/types';
import { attribute } from '../../../core/errors/beans-error.js';
import type { Finding } from '../../../core/errors/problem.js';
import { readFileSync } from '../../../core/resources/file-system.js';
import { displayPath } from '../../../core/source.js';
import { outlineOf } from '../syntax/outline-reader.js';
import type { Outline } from '../syntax/outline.js';
import { parseModule } from '../syntax/parse-module.js';
import { type Survey, surveyOf } from '../syntax/survey.js';
import { indexPath, isDeclarationFile, isTypeScript } from './file-names.js';
import { type Imported, ModuleResolver } from './module-resolver.js';
import { OutputLayout } from './output-layout.js';
import type { Project } from './tsconfig.js';

export interface SourceModule {
  readonly file: string;
  /** Its key in the index. */
  readonly path: string;
  /** Without a byte-order mark. */
  readonly text: string;
  readonly outline: Outline;
  readonly survey: Survey;
  /** By specifier. One that leads nowhere has `undefined`. */
  readonly imports: ReadonlyMap<string, Imported | undefined>;
  /** Where any of the projects that compile it may write it. */
  readonly outputs: Set<string>;
}

/** The modules that some projects include, and all of their own that those import. Each is parsed once. */
export class ProjectModules {
  readonly byFile = new Map<string, SourceModule>();
  readonly findings: Finding[] = [];
  readonly #tried = new Set<string>();
  readonly #owners = new Map<string, Project>();
  readonly #resolver: ModuleResolver;
  readonly #root: string;

  constructor(projects: readonly Project[], root: string) {
    this.#root = root;
    this.#resolver = new ModuleResolver(projects);
    for (const project of projects.toReversed()) for (const input of project.inputs) this.#owners.set(input, project);
    for (const project of projects) this.#add(project);
  }

  #add(project: Project): void {
    const reached = new Set(project.inputs);
    for (const file of reached) {
      for (const imported of this.#read(file, this.#owners.get(file) ?? project)?.imports.values() ?? []) {
        if (imported && 'file' in imported && this.#compiles(project, imported.file)) reached.add(imported.file);
      }
    }
    const layout = new OutputLayout(project, reached);
    for (const file of reached) for (const output of layout.outputsOf(file)) this.byFile.get(file)?.outputs.add(output);
  }

  /** What a project imports from one that it references is compiled there. */
  #compiles(project: Project, file: string): boolean {
    if (project.references.length > 0 && this.#owners.has(file)) return false;
    return isTypeScript(file) || project.copies(file);
  }

  #read(file: string, project: Project): SourceModule | undefined {
    if (this.#tried.has(file) || !isTypeScript(file)) return this.byFile.get(file);
    this.#tried.add(file);
    let text: string;
    let program: Program;
    try {
      text = readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
      program = parseModule(file, text);
    } catch (error) {
      this.findings.push(...attribute(error, 'no-such-resource', `${displayPath(file)} cannot be read`, undefined));
      return undefined;
    }
    const survey = surveyOf(program);
    const module: SourceModule = {
      file,
      path: indexPath(file, this.#root),
      text,
      outline: outlineOf(program, isDeclarationFile(file)),
      survey,
      imports: new Map([...survey.specifiers].map((name) => [name, this.#resolver.resolve(name, file, project)])),
      outputs: new Set(),
    };
    this.byFile.set(file, module);
    return module;
  }
}
