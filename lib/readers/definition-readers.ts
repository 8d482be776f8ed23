import type { BeanDefinitionRegistry } from '../beans/bean-factory.js';
import { ProblemList } from '../core/errors/problem-list.js';
import { locationOf, type Resource } from '../core/resources/resource.js';
import { hostOf, type BeanDefinitionReader, type ReaderHost } from './reader-host.js';
import { Reading, type Format, type Location } from './reading.js';

/** Reads XML bean files into a context. */
export class XmlBeanDefinitionReader implements BeanDefinitionReader {
  readonly #host: ReaderHost;

  constructor(registry: BeanDefinitionRegistry) {
    this.#host = hostOf(registry);
  }

  /** Gives the number of definitions that were added. Rejects with all the problems in the files. */
  loadBeanDefinitions(...locations: (Location | Resource)[]): Promise<number> {
    return load(this.#host, locations, '.xml');
  }
}

/** Reads bean definitions in `.properties` syntax into a context. */
export class PropertiesBeanDefinitionReader implements BeanDefinitionReader {
  readonly #host: ReaderHost;

  constructor(registry: BeanDefinitionRegistry) {
    this.#host = hostOf(registry);
  }

  /** Gives the number of definitions that were added. Rejects with all the problems in the files. */
  loadBeanDefinitions(...locations: (Location | Resource)[]): Promise<number> {
    return load(this.#host, locations, '.properties');
  }
}

async function load(host: ReaderHost, given: readonly (Location | Resource)[], format: Format): Promise<number> {
  const locations = given.flat().map(locationOf);
  await host.beforeReading(locations[0]);
  const before = host.definitions.size;
  const problems = new ProblemList();
  const reading = new Reading(host, problems);
  for (const location of locations)
    await reading.read(location, { folders: [process.cwd(), ...host.locator.roots], format });
  problems.endStep();
  await host.afterReading(problems);
  problems.throwIfAny();
  return host.definitions.size - before;
}
