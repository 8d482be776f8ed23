import { BeansError, GenericApplicationContext, orderOf, type ProblemReport, type Source } from '../index.js';

/** A class that a `spring.factories` names. */
export interface FactoryName {
  readonly name: string;
  readonly source: Source | undefined;
}

const simpleNameOf = (key: string): string => key.slice(key.lastIndexOf('.') + 1);

/** Reads `META-INF/spring.factories` under the classpath roots and in the application's packages. */
export class SpringFactoriesLoader {
  #lines: Promise<(FactoryName & { key: string })[]> | undefined;

  /** The context gives the classpath, and loads the classes. It need not be refreshed. */
  constructor(private readonly context: GenericApplicationContext = new GenericApplicationContext()) {}

  /** The class names under a key, as they are written. A key's simple name and its full name find each other. */
  async loadFactoryNames(key: string): Promise<string[]> {
    return (await this.entriesOf(key)).map(({ name }) => name);
  }

  /** An instance of each class, in the order of `getOrder` or `@Order`. An export that is an object is taken as it is. */
  async loadFactories<T = unknown>(key: string, ...args: unknown[]): Promise<T[]> {
    return [...(await this.instancesOf<T>(key, args)).keys()];
  }

  /** @internal Each instance, in order, with the line that names it. */
  async instancesOf<T>(key: string, args: readonly unknown[] = []): Promise<Map<T, FactoryName>> {
    const instances: [T, FactoryName][] = [];
    for (const [factory, entry] of await this.load(await this.entriesOf(key))) {
      const { name, source } = entry;
      try {
        instances.push([(typeof factory === 'function' ? Reflect.construct(factory, args) : factory) as T, entry]);
      } catch (cause) {
        throw BeansError.of({
          code: 'creation-failed',
          message: `'${name}' failed in its constructor: ${String(cause)}`,
          source,
          cause,
        });
      }
    }
    return new Map(instances.sort(([a], [b]) => orderOf(a) - orderOf(b)));
  }

  /** @internal */
  async entriesOf(key: string): Promise<FactoryName[]> {
    const isSame = (other: string): boolean =>
      other === key || other === simpleNameOf(key) || simpleNameOf(other) === key;
    return (await (this.#lines ??= this.#read())).filter((line) => isSame(line.key));
  }

  /** @internal Each class once, with the first line that names it. Every one that does not load is reported. */
  async load(entries: readonly FactoryName[]): Promise<Map<unknown, FactoryName>> {
    const loaded = new Map<unknown, FactoryName>();
    const problems: ProblemReport[] = [];
    for (const entry of entries) {
      const { name, source } = entry;
      try {
        const factory = await this.context.loadClass(name, source);
        if (Object(factory) !== factory)
          problems.push({
            code: 'no-such-class',
            message: `'${name}' has no default export.`,
            source,
            hint: "Name an export after a '#'.",
          });
        else if (!loaded.has(factory)) loaded.set(factory, entry);
      } catch (error) {
        if (!(error instanceof BeansError)) throw error;
        problems.push(...error.problems.map((problem) => ({ ...problem, source, cause: error.cause })));
      }
    }
    if (problems.length > 0) throw BeansError.of(...problems);
    return loaded;
  }

  async #read(): Promise<(FactoryName & { key: string })[]> {
    const files = this.context.getResources('packages:META-INF/spring.factories');
    const sources = await Promise.all(files.map(({ path }) => this.context.loadPropertySource(path)));
    return sources.flatMap((properties) =>
      [...(properties.getPropertyNames?.() ?? [])].flatMap((key) => {
        const names = (properties.getProperty(key) ?? '').split(',').map((name) => name.trim());
        return names.filter(Boolean).map((name) => ({ key, name, source: properties.getPropertySource?.(key) }));
      }),
    );
  }
}
