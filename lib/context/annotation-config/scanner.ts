import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ScanCandidate, ScanFilter, ScanOptions, TypeFilter } from '../../annotations/scanning/scan-options.js';
import type { Scan } from '../../annotations/scanning/scan.js';
import type { BeanDefinitionRegistry } from '../../beans/bean-factory.js';
import type { BeanDefinition, BeanDefinitionHolder } from '../../beans/definition/bean-definition.js';
import { ProblemList } from '../../core/errors/problem-list.js';
import { callbackOf } from '../../core/runtime/callbacks.js';
import type { MaybePromise } from '../../core/runtime/objects.js';
import { hostOf, type ReaderHost } from '../../readers/reader-host.js';
import { GenericApplicationContext } from '../generic-application-context.js';
import { ANNOTATIONS, enableAnnotations } from './enabling.js';

/** Finds the components in folders, globs, npm packages or dotted packages. It imports each module that it looks at. */
export class ClassPathBeanDefinitionScanner {
  readonly #host: ReaderHost;
  #options: ScanOptions;
  /** Whether `scan` also turns annotations on in the registry. */
  includeAnnotationConfig = true;

  /** Without a registry it can still find candidates, with the default classpath and environment. */
  constructor(registry: BeanDefinitionRegistry = new GenericApplicationContext(), options: ScanOptions = {}) {
    this.#host = hostOf(registry);
    this.#options = options;
  }

  addIncludeFilter(filter: ScanFilter | TypeFilter): void {
    this.#options = { ...this.#options, includeFilters: [...(this.#options.includeFilters ?? []), asFilter(filter)] };
  }

  addExcludeFilter(filter: ScanFilter | TypeFilter): void {
    this.#options = { ...this.#options, excludeFilters: [...(this.#options.excludeFilters ?? []), asFilter(filter)] };
  }

  /** A definition for each class that passes the filters, in a stable order. Nothing is registered. */
  findCandidateComponents(...basePackages: (string | URL)[]): Promise<BeanDefinition[]> {
    return this.#run(basePackages, (scan) => scan.findCandidates((each) => this.isCandidateComponent(each)));
  }

  /** Registers the candidates, and gives their number. */
  async scan(...basePackages: (string | URL)[]): Promise<number> {
    const host = this.#host;
    const registered = [...(await this.doScan(...basePackages))];
    if (this.includeAnnotationConfig) enableAnnotations(host.definitions, undefined);
    const problems = new ProblemList();
    await host.afterReading(problems);
    problems.throwIfAny();
    return registered.length;
  }

  /** Asked of each class that has passed the filters and its conditions. Override it to leave some out. */
  protected isCandidateComponent(candidate: ScanCandidate): MaybePromise<boolean>;
  protected isCandidateComponent(): boolean {
    return true;
  }

  /** Called by `scan`. It registers the candidates and gives them. Override it to change their definitions. */
  protected async doScan(...basePackages: (string | URL)[]): Promise<BeanDefinitionHolder[]> {
    const candidates = await this.findCandidateComponents(...basePackages);
    return this.#run(basePackages, (scan) => scan.register(candidates));
  }

  async #run<T>(bases: readonly (string | URL)[], use: (scan: Scan) => Promise<T>): Promise<T> {
    await this.#host.beforeReading(undefined);
    const scanning = await ANNOTATIONS.get();
    const file = this.#options.relativeTo?.toString();
    const folder =
      file === undefined
        ? process.cwd()
        : path.dirname(file.startsWith('file:') ? fileURLToPath(file) : path.resolve(file));
    const problems = new ProblemList();
    const result = await use(
      new scanning.Scan(this.#host, problems, {
        basePackages: bases.map(String),
        options: this.#options,
        folders: [folder],
        source: undefined,
      }),
    );
    problems.throwIfAny();
    return result;
  }
}

function asFilter(filter: ScanFilter | TypeFilter): ScanFilter {
  return callbackOf(filter, 'match') ? { custom: filter as TypeFilter } : (filter as ScanFilter);
}
