import type { FactoryBean } from '../../beans/contracts.js';
import { finish, type Task } from '../../core/async/task.js';
import type { Resource } from '../../core/resources/resource.js';
import type { MaybePromise } from '../../core/runtime/objects.js';
import { PropertyFiles, winners } from './property-files.js';

type Pairs = Record<string, unknown>;

/** Makes a plain object of texts from files and inline pairs. */
export class PropertiesFactoryBean extends PropertyFiles implements FactoryBean<Pairs> {
  singleton = true;
  #shared: Pairs | undefined;

  /** The files are read at once, so that a missing one stops the start. */
  afterPropertiesSet(): unknown {
    return this.singleton ? this.getObject() : undefined;
  }

  getObject(): MaybePromise<Pairs> {
    return this.#shared ?? finish(this.#load());
  }

  getObjectType(): ObjectConstructor {
    return Object;
  }

  isSingleton(): boolean {
    return this.singleton;
  }

  *#load(): Task<Pairs> {
    const sources = winners(yield* this.localSources());
    const pairs = Object.fromEntries(Array.from(sources, ([key, source]) => [key, source.getProperty(key)]));
    if (this.singleton) this.#shared = pairs;
    return pairs;
  }
}

/** The same, since the extension picks the format, with the name that Spring gives the files here. */
export class YamlPropertiesFactoryBean extends PropertiesFactoryBean {
  setResources(resources: Resource[]): void {
    this.locations = resources;
  }
}
