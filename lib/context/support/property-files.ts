import path from 'node:path';
import { Loadable, whenLoaded } from '../../core/async/loading.js';
import type { Task } from '../../core/async/task.js';
import { refusal } from '../../core/errors/beans-error.js';
import { closest } from '../../core/errors/suggest.js';
import { displayPath } from '../../core/places/source.js';
import { namesIn } from '../../core/resources/resource-locator.js';
import { locationOf, type Resource } from '../../core/resources/resource.js';
import { listsAround } from '../../env/property-keys.js';
import { flatten, MapPropertySource, type PropertySource } from '../../env/property-source.js';
import { BOOLEAN } from '../../reflection/conversion/value-type.js';
import { PROPERTY_TYPES } from '../../reflection/properties/properties.js';
import { XML_PROPERTIES, YAML } from '../configuration/optional-formats.js';
import { ContextAware } from './context-aware.js';

/** The formats are loaded only where a file is read, although the configurer itself can be imported. */
export const propertyFileLoading = new Loadable(async () => {
  const [value] = await Promise.all([
    import('../configuration/property-file-loading.js'),
    YAML.preload(),
    XML_PROPERTIES.preload(),
  ]);
  return { value };
});

const RESOURCES = { kind: 'resources' };

/** The settings that all of Spring's beans which read property files have in common. */
export abstract class PropertyFiles extends ContextAware {
  static readonly [PROPERTY_TYPES] = {
    location: RESOURCES,
    locations: RESOURCES,
    resources: RESOURCES,
    ignoreResourceNotFound: BOOLEAN,
    localOverride: BOOLEAN,
  };
  locations: (Resource | string)[] = [];
  properties: Record<string, unknown> = {};
  propertiesArray: Record<string, unknown>[] = [];
  fileEncoding = '';
  ignoreResourceNotFound = false;
  /** Whether the inline pairs win over the files. */
  localOverride = false;

  set location(location: Resource | string) {
    this.setLocations(location);
  }

  /** A resource, or a location as `getResource` takes it. */
  setLocation(location: Resource | string | readonly (Resource | string)[]): void {
    this.setLocations(location);
  }

  setLocations(...locations: (Resource | string | readonly (Resource | string)[])[]): void {
    this.locations = locations.flat();
  }

  setProperties(properties: Record<string, unknown>): void {
    this.properties = properties;
  }

  setFileEncoding(encoding: string): void {
    this.fileEncoding = encoding;
  }

  setIgnoreResourceNotFound(ignore: boolean): void {
    this.ignoreResourceNotFound = ignore;
  }

  setLocalOverride(override: boolean): void {
    this.localOverride = override;
  }

  /** The files and the inline pairs, from the highest precedence to the lowest. Of the files, later ones win. */
  protected *localSources(): Task<PropertySource[]> {
    const files: PropertySource[] = [];
    for (const location of this.locations) {
      const { loadPropertyFile } = yield* whenLoaded(() => propertyFileLoading.get());
      const named = locationOf(location);
      const resource = typeof named === 'string' ? this.parts.context.getResource(named) : (location as Resource);
      if (resource.exists())
        files.unshift(
          yield* loadPropertyFile(this.parts, resource.path, {
            encoding: this.fileEncoding || undefined,
            matching: 'exact',
          }),
        );
      else if (!this.ignoreResourceNotFound) throw notFound(resource);
    }
    const pairs = [...this.propertiesArray, this.properties].flatMap((some) => Object.entries(some));
    const inline =
      pairs.length > 0 ? [MapPropertySource.of('the inline properties', flatten('', new Map(pairs)), 'exact')] : [];
    return this.localOverride ? [...inline, ...files] : [...files, ...inline];
  }
}

/** Each key of some sources with the one that has the say on it, in the order in which the keys were written. */
export function winners(sources: readonly PropertySource[]): Map<string, PropertySource> {
  const isReplaced = (key: string, source: PropertySource): boolean =>
    sources
      .slice(0, sources.indexOf(source))
      .some((higher) =>
        [key, ...listsAround(key)].some(
          (list) =>
            higher.hasList?.(list) === true ||
            (list !== key && higher.getProperty(list) !== undefined && source.hasList?.(list) === true),
        ),
      );
  return new Map(
    sources
      .toReversed()
      .flatMap((source) => Array.from(source.getPropertyNames?.() ?? [], (key) => [key, source] as const))
      // What a list of a higher source has replaced is left out.
      .filter(([key, source]) => !isReplaced(key, source)),
  );
}

function notFound({ path: file, filename }: Resource): Error {
  const sibling = closest(filename, namesIn(path.dirname(file)));
  return refusal('no-such-resource', `There is no file ${displayPath(file)}.`, {
    hint:
      sibling === undefined ? 'If it is optional, say ignore-resource-not-found="true".' : `Did you mean '${sibling}'?`,
  });
}
