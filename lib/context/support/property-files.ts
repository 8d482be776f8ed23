import { refusal } from '../../core/errors/beans-error.js';
import { parseProperties } from '../../core/properties-syntax.js';
import { PROPERTY_TYPES } from '../../core/properties/property-access.js';
import { readText, type Resource } from '../../core/resources/resource.js';
import { displayPath } from '../../core/source.js';
import type { PropertyEntry } from '../../env/property-source.js';
import type { ContextParts } from '../context-parts.js';
import { partsOf, type GenericApplicationContext } from '../generic-application-context.js';
import { required } from './settings.js';

export interface PropertyFile {
  readonly file: string;
  readonly entries: readonly PropertyEntry[];
}

/** The settings that all of Spring's beans which read property files have in common. */
export abstract class PropertyFiles {
  static readonly [PROPERTY_TYPES] = { location: { kind: 'resources' }, locations: { kind: 'resources' } };
  locations: Resource[] = [];
  properties: Record<string, unknown> = {};
  propertiesArray: Record<string, unknown>[] = [];
  fileEncoding = '';
  ignoreResourceNotFound = false;
  /** Whether the inline pairs win over the files. */
  localOverride = false;
  #context: GenericApplicationContext | undefined;

  setLocation(location: Resource[]): void {
    this.locations = location;
  }

  setApplicationContext(context: GenericApplicationContext): void {
    this.#context = context;
  }

  protected get parts(): ContextParts {
    return partsOf(required(this.#context, 'a context'));
  }

  protected inlinePairs(): [string, unknown][] {
    return [...this.propertiesArray, this.properties].flatMap((pairs) => Object.entries(pairs));
  }

  /** In the order given, in which later ones win. */
  protected readFiles(): PropertyFile[] {
    const { host } = this.parts;
    return this.locations.flatMap((resource) => {
      if (!resource.exists()) {
        if (this.ignoreResourceNotFound) return [];
        throw refusal('no-such-resource', `There is no file ${displayPath(resource.path)}.`);
      }
      const text = readText(resource.path, { ...host, encoding: this.fileEncoding || undefined, latin1Fallback: true });
      return {
        file: resource.path,
        entries: parseProperties(text).map(({ key, value, valueSource }) => ({ key, value, source: valueSource })),
      };
    });
  }
}
