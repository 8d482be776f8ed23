import path from 'node:path';
import type ts from 'typescript';
import type { Finding } from '../../core/errors/problem.js';
import type { IndexFile } from '../../reflection/type-index/index-format.js';
import { fileOf, placeOfDiagnostic, placeOfNode, textOfDiagnostic } from '../checker/places.js';
import { TypedProject, type ModuleRequest } from '../checker/typed-project.js';
import type { Warning } from '../examination/examination.js';
import { candidatesOf, type ClassCandidate, type ClassUse, type ClassUses } from './class-uses.js';
import { missingModules, unresolvedTypes, untypedPackages } from './gaps.js';
import { IndexWriter } from './index-writer.js';
import { ModuleSurveys } from './module-survey.js';

export interface IndexRequest {
  /** The project's own folder. */
  readonly folder: string;
  readonly tsconfig: string | undefined;
  /** The folder that the paths in the index start from. */
  readonly root: string;
  /** Where dotted class names are looked for. */
  readonly classpath: readonly string[];
  readonly uses: ClassUses;
  /** Further modules to read, beside those of the tsconfig.json and those that bean files name. */
  readonly modules: readonly string[];
}

export interface IndexedProject {
  readonly index: IndexFile;
  readonly project: TypedProject;
  /** A module that does not parse is reported here, and left out of the index. */
  readonly findings: readonly Finding[];
  /** What else could not be typed. */
  readonly gaps: readonly Warning[];
  /** The packages that bean files name, and that have no declarations. */
  readonly untyped: ReadonlyMap<string, Warning>;
}

/**
 * Asks the checker for the types of a project, and of what its bean files reach.
 * @throws BeansError where the tsconfig.json cannot be read
 */
export function indexProject(request: IndexRequest): IndexedProject {
  const { project, surveys, classes } = readProject(request);
  const faults = new Map(project.sources.map((source) => [source, syntaxErrorIn(project, source)]));
  const unresolved = new Set<ts.Node>();
  const index = new IndexWriter({
    project,
    surveys,
    sources: project.sources.filter((source) => !faults.get(source)),
    root: request.root,
    classes: [...new Map([...classes.values()].flat().map((each) => [JSON.stringify(each), each])).values()],
    factoryMethods: request.uses.factoryMethods,
    unresolved: (node) => unresolved.add(node),
  }).write();
  const untyped = untypedPackages(project, classes);
  const gaps = [...missingModules(project, classes), ...unresolvedTypes(project, unresolved, untyped)];
  return { index, project, findings: [...faults.values()].filter((fault) => fault !== undefined), gaps, untyped };
}

/** Modules name bean files and classes in turn, so the program may have to be made a second time. */
function readProject({ folder, tsconfig, classpath, uses, modules }: IndexRequest): {
  project: TypedProject;
  surveys: ModuleSurveys;
  classes: Map<ClassUse, ClassCandidate[]>;
} {
  const surveyed = new Set<string>();
  for (;;) {
    const classes = new Map(uses.classes.map((use) => [use, candidatesOf(use, classpath)]));
    const requests: ModuleRequest[] = [
      ...[...classes.values()].flat(),
      ...modules.map((file) => ({ specifier: file.replaceAll(path.sep, '/'), folder })),
    ];
    const distinct = new Map(requests.map((each) => [`${each.folder} ${each.specifier}`, each]));
    const project = new TypedProject({ folder, tsconfig, modules: [...distinct.values()] });
    const surveys = new ModuleSurveys(project);
    for (const source of project.sources.filter(({ fileName }) => surveyed.size < surveyed.add(fileName).size)) {
      const { resources, classNames } = surveys.of(source);
      for (const literal of resources) uses.import(literal.text, [path.dirname(fileOf(source)), ...classpath]);
      for (const literal of classNames)
        uses.classes.push({ name: literal.text, source: placeOfNode(literal), isGuess: true });
    }
    const added = uses.classes.filter((use) => !classes.has(use));
    if (added.every((use) => candidatesOf(use, classpath).length === 0)) return { project, surveys, classes };
  }
}

/** TypeScript's own code for a decorator in JavaScript, which another compiler may well take. */
const DECORATOR_IN_JAVASCRIPT = 1206;

function syntaxErrorIn({ program }: TypedProject, source: ts.SourceFile): Finding | undefined {
  const fault = program
    .getSyntacticDiagnostics(source)
    .find(({ code }) => code !== DECORATOR_IN_JAVASCRIPT && !(code >= 8000 && code < 9000));
  const hint = 'Its types are not known until it parses.';
  return (
    fault && { code: 'typescript-syntax', message: textOfDiagnostic(fault), source: placeOfDiagnostic(fault), hint }
  );
}
