import path from 'node:path';
import { fileURLToPath } from 'node:url';
import type { ScanOptions } from '../../annotations/scanning/scan-options.js';
import type { Scan } from '../../annotations/scanning/scan.js';
import type { BeanDefinitionRegistry } from '../../beans/bean-factory.js';
import type { BeanDefinition } from '../../beans/definition/bean-definition.js';
import { ProblemList } from '../../core/errors/problem-list.js';
import { hostOf, type ReaderHost } from '../../readers/reader-host.js';
import { GenericApplicationContext } from '../generic-application-context.js';
import { enableAnnotations } from './enabling.js';

/** Finds the components in folders, globs, npm packages or dotted packages. It imports each module that it looks at. */
export class ClassPathBeanDefinitionScanner {
  readonly #host: ReaderHost;
  readonly #options: ScanOptions;
  /** Whether `scan` also turns annotations on in the registry. */
  includeAnnotationConfig = true;

  /** Without a registry it can still find candidates, with the default classpath and environment. */
  constructor(registry: BeanDefinitionRegistry = new GenericApplicationContext(), options: ScanOptions = {}) {
    this.#host = hostOf(registry);
    this.#options = options;
  }

  /** A definition for each class that passes the filters, in a stable order. Nothing is registered. */
  findCandidateComponents(...basePackages: (string | URL)[]): Promise<BeanDefinition[]> {
    return this.#run(basePackages, (scan) => scan.findCandidates());
  }

  /** Registers the candidates, and gives their number. */
  async scan(...basePackages: (string | URL)[]): Promise<number> {
    const registered = await this.#run(basePackages, (scan) => scan.register());
    if (this.includeAnnotationConfig) enableAnnotations(this.#host.definitions, undefined);
    return registered.size;
  }

  async #run<T>(bases: readonly (string | URL)[], use: (scan: Scan) => Promise<T>): Promise<T> {
    await this.#host.beforeReading(undefined);
    const scanning = await import('../../annotations/scanning/scan.js');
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
