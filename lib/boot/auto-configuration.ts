import {
  annotate,
  Component,
  Conditional,
  DeferredImportSelector,
  Import,
  type Class,
  type GenericApplicationContext,
  type ImportSelector,
} from '../index.js';
import { inConfigurationOrder, simpleNameOf } from './auto-configuration-order.js';
import type { SpringFactoriesLoader } from './spring-factories-loader.js';

const KEY = 'org.springframework.boot.autoconfigure.EnableAutoConfiguration';

/** A class that imports the auto-configurations once all of the application's own beans are defined. Nothing, if there are none. */
export async function autoConfigurationOf(
  context: GenericApplicationContext,
  factories: SpringFactoriesLoader,
  excluded: readonly (Class | string)[],
): Promise<Class | undefined> {
  const entries = await factories.entriesOf(KEY);
  const exclusions = [...excluded, ...context.getEnvironment().getProperty('spring.autoconfigure.exclude', Array, [])];
  const used = new Set<Class | string>();
  const excludes = (name: string, type?: unknown): boolean => {
    const hits = exclusions.filter(
      (each) =>
        each === type ||
        each === name ||
        (typeof each === 'string' && simpleNameOf(each) === simpleNameOf(name) && !each.includes('#')),
    );
    for (const hit of hits) used.add(hit);
    return hits.length > 0;
  };

  // One that is excluded by its name is not imported, since it may be excluded for failing to load.
  const leftOut = entries.filter(({ name }) => excludes(name)).map(({ name }) => simpleNameOf(name));
  const loaded = [...(await factories.load(entries.filter(({ name }) => !excludes(name)))).keys()] as Class[];
  leftOut.push(...loaded.filter((type) => excludes(type.name, type)).map(({ name }) => name));
  for (const unused of exclusions.filter((each) => !used.has(each)))
    context
      .getLogger()
      .warn(`'${typeof unused === 'string' ? unused : unused.name}' is excluded, but is no auto-configuration.`);
  if (entries.length === 0) return undefined;

  const imports = [
    ...inConfigurationOrder(loaded.filter((type) => !excludes(type.name, type))),
    ...leftOut.map(markerOfExclusion),
  ];
  class AutoConfigurationSelector implements ImportSelector {
    static readonly interfaces = [DeferredImportSelector];

    selectImports(): Class[] {
      return imports;
    }
  }
  return annotate(
    emptyClass('AutoConfiguration'),
    Component('beanwire.autoConfiguration'),
    Import(AutoConfigurationSelector),
  );
}

/** A class of the same name that never applies, so that `beanwire explain` can say why. */
function markerOfExclusion(name: string): Class {
  const Excluded = (): { match: boolean; message: string } => ({ match: false, message: 'it is excluded' });
  return annotate(emptyClass(name), Conditional(Excluded));
}

function emptyClass(name: string): Class {
  // eslint-disable-next-line @typescript-eslint/no-extraneous-class -- it is there to carry annotations
  return Object.defineProperty(class {}, 'name', { value: name });
}
