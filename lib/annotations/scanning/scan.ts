import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import {
  deriveClassName,
  type BeanDefinition,
  type BeanDefinitionHolder,
} from '../../beans/definition/bean-definition.js';
import { refusal, withLocation } from '../../core/errors/beans-error.js';
import type { ProblemList } from '../../core/errors/problem-list.js';
import { displayPath, folderOf, type Source } from '../../core/places/source.js';
import { isProducer, originalOf, type Class, type MaybePromise } from '../../core/runtime/objects.js';
import { recording, type FoundModule, type ModuleSearch } from '../../core/runtime/recording.js';
import { splitCommas } from '../../core/text/words.js';
import { ALTERNATIVE } from '../../readers/inspection.js';
import type { ReaderHost } from '../../readers/reader-host.js';
import { classpathStems, isDottedName, loadModule } from '../../reflection/loading/class-search.js';
import { compiledModules, keyOf } from '../../reflection/loading/compiled-modules.js';
import { defaultExportOf, exportNames, isBarrel, namedExportOf } from '../../reflection/loading/module-import.js';
import { isConstructor } from '../../reflection/source/signature.js';
import { nameOfClass, wrappedBy } from '../../reflection/types/wrappers.js';
import {
  componentDefinition,
  componentName,
  definitionBehind,
  registerComponent,
  wantsScopedProxy,
} from '../component-definitions.js';
import { conditionsHold, instantiate } from '../configuration/extensions.js';
import { Component, Named } from '../decorators/components.js';
import { MergedAnnotations } from '../model/merged-annotations.js';
import { annotationsIn } from '../model/store.js';
import { testOf, type Test } from './filters.js';
import { findModules } from './module-search.js';
import { ProgramModules } from './program-modules.js';
import type { ScanCandidate, ScannedClass, ScanOptions } from './scan-options.js';

export interface ScanRequest {
  readonly basePackages: readonly string[];
  readonly options: ScanOptions;
  /** Where relative folders start from, the likeliest first. */
  readonly folders: readonly string[];
  readonly source: Source | undefined;
}

const STEREOTYPE_IN_TEXT =
  /@(Component|Service|Repository|Controller|Named)\b|\b(Component|Service|Repository|Controller|Named)\)?\(|\bannotate\(/;

/** One scan. Its problems are collected, and it goes on to the next module. */
export class Scan {
  readonly #programs = new ProgramModules();
  readonly #exportNames = new Map<Class, string>();

  constructor(
    private readonly host: ReaderHost,
    private readonly problems: ProblemList,
    private readonly request: ScanRequest,
  ) {}

  /** The definitions of the classes that pass the filters and their conditions, each class once. */
  async findCandidates(accepts?: (candidate: ScanCandidate) => MaybePromise<boolean>): Promise<BeanDefinition[]> {
    const { options } = this.request;
    const { registry, classes } = this.host;
    const definitions: BeanDefinition[] = [];
    if (!classes.loadsCode) throw refusal('not-loaded', 'A scan imports the code that it looks at.');
    await this.#collecting('The scan failed', async () => {
      const [include = [], exclude = []] = await Promise.all(
        [options.includeFilters, options.excludeFilters].map((filters = []) =>
          Promise.all(filters.map((filter) => testOf(filter, registry))),
        ),
      );
      if (options.useDefaultFilters !== false)
        include.unshift(({ annotations }) => annotations.isPresent(Component) || annotations.isPresent(Named));
      for (const candidate of await this.#exportedClasses()) {
        if ((await passesAny(exclude, candidate)) || !(await passesAny(include, candidate))) continue;
        if (!(await conditionsHold(candidate, 'PARSE_CONFIGURATION', registry))) continue;
        const definition = componentDefinition(
          candidate.type,
          { file: candidate.file, line: 1, column: 1 },
          options.lazyInit,
        );
        const beanClassName = this.#loadableName(candidate, definition);
        if (accepts && !(await accepts({ ...definition, beanClassName, ...candidate }))) continue;
        deriveClassName(definition, beanClassName);
        definitions.push(definition);
      }
    });
    return definitions;
  }

  /** Gives those that were registered: a name that a bean file has defined is left alone. */
  async register(given?: readonly BeanDefinition[]): Promise<BeanDefinitionHolder[]> {
    const { registry, definitions, survey } = this.host;
    const { nameGenerator, scopeResolver, scopedProxy } = this.request.options;
    const registered: BeanDefinitionHolder[] = [];
    const candidates = given ?? (await this.findCandidates());
    await this.#collecting('The scan failed', async () => {
      const [generator, resolver] = [
        nameGenerator && (await instantiate(nameGenerator, registry)),
        scopeResolver && (await instantiate(scopeResolver, registry)),
      ];
      for (const definition of candidates) {
        const type = definition.beanClass as Class;
        await this.#collecting(`${type.name} cannot be registered`, () => {
          const resolved = resolver?.resolveScopeMetadata(definition);
          definition.scope = resolved?.scopeName ?? definition.scope;
          const proxied = resolved
            ? !['no', 'default'].includes(resolved.proxyMode ?? 'no')
            : wantsScopedProxy(MergedAnnotations.from(type), scopedProxy);
          const own = generator?.generateBeanName(definition, registry) ?? componentName(type, definition.source);
          // Under all profiles at once, classes of one name meet that never do at a start.
          const other = survey && definitionBehind(definitions, own)?.beanClass;
          const name =
            other && other !== type && survey.takesBranch() ? `${own}${ALTERNATIVE}${definition.source?.file}` : own;
          if (!registerComponent(definitions, name, definition, proxied)) return;
          registered.push({ name, aliases: [], definition: definitionBehind(definitions, name) ?? definition });
        });
      }
    });
    return registered;
  }

  async #exportedClasses(): Promise<ScannedClass[]> {
    const classes = new Map<Class, ScannedClass>();
    // A module that only passes classes on comes last, so that each is named for the folder that it is in.
    const rank = ({ file }: FoundModule): number => Number(isBarrel(file));
    for (const found of (await this.#modules()).sort((a, b) => rank(a) - rank(b))) {
      await this.#collecting('The scan failed', async () => {
        for (const [exportName, type] of await this.#classesIn(found.file)) {
          if (classes.has(originalOf(type))) continue;
          this.#exportNames.set(type, exportName);
          const className = this.#dottedName(type, found);
          classes.set(originalOf(type), {
            type,
            file: found.file,
            className,
            annotations: MergedAnnotations.from(type),
          });
        }
      });
    }
    // A class that is exported beside a mixin of it is the component, and the mixin only inherits its decorators.
    const isMixin = (type: Class): boolean =>
      annotationsIn(type).length === 0 && classes.has(wrappedBy(type) ?? Object);
    return [...classes.values()].filter(({ type }) => !isMixin(type));
  }

  /** Its dotted name if that leads to it, or else its module from the definition's place. */
  #loadableName({ type, file, className }: ScannedClass, { source }: BeanDefinition): string {
    const exportName = this.#exportNames.get(type) ?? 'default';
    const stems = classpathStems(className, this.host.locator.roots);
    const isOnClasspath = stems.some(({ stem, isOwn }) => isOwn && stem === file.slice(0, -path.extname(file).length));
    if (isOnClasspath && isDottedName(className) && [type.name, 'default'].includes(exportName)) return className;
    const relative = path.relative(folderOf(source), file).replaceAll(path.sep, '/');
    return `${relative.startsWith('../') ? '' : './'}${relative}#${exportName}`;
  }

  async #modules(): Promise<FoundModule[]> {
    const { basePackages, options } = this.request;
    const { environment, reflection } = this.host;
    const modules = new Map<string, FoundModule>();
    for (const list of basePackages) {
      await this.#collecting('The scan failed', async () => {
        for (const base of splitBases(path.isAbsolute(list) ? list : environment.resolveRequiredPlaceholders(list)))
          for (const module of await this.#modulesIn(base))
            if (!modules.has(module.file)) modules.set(module.file, module);
      });
    }
    const files = new Set(modules.keys());
    const takesPlainClasses = (options.includeFilters ?? []).some((filter) => !('annotation' in filter));
    return [...modules.values()].filter(({ file }) => reflection.mayHoldCandidates(file, files, takesPlainClasses));
  }

  async #modulesIn(base: string): Promise<readonly FoundModule[]> {
    const { folders, options, source } = this.request;
    const { resourcePattern: pattern } = options;
    const search: ModuleSearch = [
      folders[0] ?? '',
      base.startsWith('file:') ? fileURLToPath(base) : base,
      pattern ?? '',
    ];
    const compiled = this.host.compiledSearches.get(keyOf(...search));
    if (compiled) return compiled;
    const found = await findModules(base, { folders, roots: this.host.locator.roots, pattern });
    if (found.length === 0) this.host.warn(`There is no module to scan in '${base}'.`, source);
    recording.recorder?.modulesFound(search, found);
    return found;
  }

  #startsProgram(file: string): boolean {
    const program = this.#programs.programBehind(file);
    if (program === undefined) return false;
    const reason = program === file ? 'starts a program' : `imports ${displayPath(program)}, which starts a program`;
    if (STEREOTYPE_IN_TEXT.test(this.#programs.textOf(file)))
      this.host.warn(
        `${displayPath(file)} ${reason}, so it is not scanned. Move its components to another module.`,
        this.request.source,
      );
    return true;
  }

  async #classesIn(file: string): Promise<[exportName: string, type: Class][]> {
    const url = pathToFileURL(file).href;
    if (!compiledModules.imports.has(url) && this.#startsProgram(file)) return [];
    const { module } = await loadModule(url, displayPath(file));
    const named = exportNames(module)
      .sort()
      .map((name): [string, unknown] => [name, namedExportOf(module, name)]);
    const exported: [string, unknown][] = [['default', defaultExportOf(module)], ...named];
    return exported.filter((each): each is [string, Class] => isProducer(each[1]) && isConstructor(each[1]));
  }

  #dottedName(type: Class, { file, base }: FoundModule): string {
    const root =
      this.host.locator.roots.find((candidate) => file.startsWith(candidate + path.sep)) ?? path.dirname(base);
    return [...path.relative(root, path.dirname(file)).split(path.sep).filter(Boolean), nameOfClass(type)].join('.');
  }

  async #collecting(activity: string, step: () => unknown): Promise<void> {
    try {
      await step();
    } catch (error) {
      this.problems.add(...withLocation(error, 'handler-failed', activity, this.request.source));
      this.problems.noteLostDefinitions();
    }
  }
}

/** A path may have spaces in it, and a glob commas. Dotted packages may be separated by either. */
export function splitBases(list: string): string[] {
  if (path.isAbsolute(list) || list.startsWith('file:')) return [list];
  const pieces = list.includes('{') ? [list.trim()] : splitCommas(list.replace(/[;\n]/g, ','));
  return pieces
    .flatMap((piece) => (/[/\\]/.test(piece) ? piece.split(/\s+(?=\.\.?\/)/) : piece.split(/\s+/)))
    .filter(Boolean);
}

async function passesAny(tests: readonly Test[], candidate: ScannedClass): Promise<boolean> {
  for (const test of tests) if (await test(candidate)) return true;
  return false;
}
