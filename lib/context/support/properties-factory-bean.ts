import type { FactoryBean } from '../../beans/contracts.js';
import { PropertyFiles } from './property-files.js';

/** Makes a plain object of texts from files and inline pairs. */
export class PropertiesFactoryBean extends PropertyFiles implements FactoryBean<Record<string, unknown>> {
  singleton = true;
  #shared: Record<string, unknown> | undefined;

  /** The files are read at once, so that a missing one stops the start. */
  afterPropertiesSet(): void {
    if (this.singleton) this.#shared = this.getObject();
  }

  getObject(): Record<string, unknown> {
    if (this.#shared) return this.#shared;
    const fromFiles = this.readFiles().flatMap(({ entries }) => entries.map(({ key, value }) => [key, value] as const));
    const inline = this.inlinePairs();
    return Object.fromEntries(this.localOverride ? [...fromFiles, ...inline] : [...inline, ...fromFiles]);
  }

  getObjectType(): ObjectConstructor {
    return Object;
  }

  isSingleton(): boolean {
    return this.singleton;
  }
}
