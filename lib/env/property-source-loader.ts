import type { Resource } from '../core/resources/resource.js';
import type { MaybePromise } from '../core/runtime/objects.js';
import type { PropertySource } from './property-source.js';

/** Reads a format of property files. One that the user adds wins over the built-in one for its extension. */
export interface PropertySourceLoader {
  /** Without the dot: `['toml']`. */
  getFileExtensions(): readonly string[];
  /**
   * Called for each file that exists. `resource.text()` is its content, decoded as the bean file says. Give a
   * source, or an object or Map, which may be nested. What it throws is reported with the file.
   */
  load(
    name: string,
    resource: Resource,
  ): MaybePromise<PropertySource | Record<string, unknown> | ReadonlyMap<string, unknown>>;
}
