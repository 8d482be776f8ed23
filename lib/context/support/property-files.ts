import path from 'node:path';
import type { Task } from '../../core/async/task.js';
import { refusal } from '../../core/errors/beans-error.js';
import { closest } from '../../core/errors/suggest.js';
import { displayPath } from '../../core/places/source.js';
import { namesIn } from '../../core/resources/resource-locator.js';
import type { Resource } from '../../core/resources/resource.js';
import { MapPropertySource, type PropertySource } from '../../env/property-source.js';
import { PROPERTY_TYPES } from '../../reflection/properties/properties.js';
import { loadPropertyFile } from '../configuration/property-file-loading.js';
import { ContextAware } from './context-aware.js';

const RESOURCES = { kind: 'resources' };

/** The settings that all of Spring's beans which read property files have in common. */
export abstract class PropertyFiles extends ContextAware {
  static readonly [PROPERTY_TYPES] = { location: RESOURCES, locations: RESOURCES, resources: RESOURCES };
  locations: Resource[] = [];
  properties: Record<string, unknown> = {};
  propertiesArray: Record<string, unknown>[] = [];
  fileEncoding = '';
  ignoreResourceNotFound = false;
  /** Whether the inline pairs win over the files. */
  localOverride = false;

  setLocation(location: Resource[]): void {
    this.locations = location;
  }

  /** The files and the inline pairs, from the highest precedence to the lowest. Of the files, later ones win. */
  protected *localSources(): Task<PropertySource[]> {
    const files: PropertySource[] = [];
    for (const resource of this.locations) {
      if (resource.exists())
        files.unshift(yield* loadPropertyFile(this.parts, resource.path, this.fileEncoding || undefined));
      else if (!this.ignoreResourceNotFound) throw notFound(resource);
    }
    const pairs = [...this.propertiesArray, this.properties].flatMap((some) => Object.entries(some));
    const inline = pairs.length > 0 ? [new MapPropertySource('the inline properties', new Map(pairs))] : [];
    return this.localOverride ? [...inline, ...files] : [...files, ...inline];
  }
}

/** Each key of some sources with the one that has the say on it, in the order in which the keys were written. */
export function winners(sources: readonly PropertySource[]): Map<string, PropertySource> {
  return new Map(
    sources
      .toReversed()
      .flatMap((source) => Array.from(source.getPropertyNames?.() ?? [], (key) => [key, source] as const)),
  );
}

function notFound({ path: file, filename }: Resource): Error {
  const sibling = closest(filename, namesIn(path.dirname(file)));
  return refusal('no-such-resource', `There is no file ${displayPath(file)}.`, {
    hint:
      sibling === undefined ? 'If it is optional, say ignore-resource-not-found="true".' : `Did you mean '${sibling}'?`,
  });
}
