import {
  annotate,
  BeansError,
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
  const stated = [...excluded, ...context.getEnvironment().getProperty('spring.autoconfigure.exclude', Array, [])];
  const exclusions = await Promise.all(
    stated.map(async (each) =>
      // A starter's own file names the class by another path than the application does.
      typeof each === 'string' && /[#/]/.test(each) && !entries.some(({ name }) => name === each)
        ? ((await context.loadClass(each).catch(() => each)) as Class | string)
        : each,
    ),
  );
  const used = new Set<Class | string>();
  const excludes = (name: string, type?: unknown): boolean => {
    const hits = exclusions.filter((each) => each === type || (typeof each === 'string' && isSameName(each, name)));
    for (const hit of hits) used.add(hit);
    return hits.length > 0;
  };

  // One that is excluded by its name is not imported, since it may be excluded for failing to load.
  const leftOut = entries.filter(({ name }) => excludes(name)).map(({ name }) => simpleNameOf(name));
  const loaded = await factories.load(entries.filter(({ name }) => !excludes(name)));
  const kept: Class[] = [];
  for (const [factory, { name, source }] of loaded) {
    if (typeof factory !== 'function')
      throw BeansError.of({
        code: 'wrong-type',
        message: `'${name}' is no class, and an auto-configuration has to be one.`,
        source,
      });
    if (excludes(isDotted(name) ? name : factory.name, factory)) leftOut.push(factory.name);
    else kept.push(factory as Class);
  }
  for (const unused of exclusions.filter((each) => !used.has(each)))
    context.reportWarning(
      `'${typeof unused === 'string' ? unused : unused.name}' is excluded, but is no auto-configuration.`,
    );
  if (entries.length === 0) return undefined;

  const imports = [...inConfigurationOrder(kept), ...leftOut.map(markerOfExclusion)];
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

const isDotted = (name: string): boolean => !name.includes('#') && simpleNameOf(name) !== name;

/** A simple name stands for a class of any package, but `com.a.Setup` does not for `com.b.Setup`. */
function isSameName(exclusion: string, name: string): boolean {
  if (exclusion === name) return true;
  if (exclusion.includes('#') || (isDotted(exclusion) && isDotted(name))) return false;
  return simpleNameOf(exclusion) === simpleNameOf(name);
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
