import path from 'node:path';
import type { Source, SourceText } from '../../../core/places/source.js';
import { isFile } from '../../../core/resources/resource.js';
import { parseProperties } from '../../../core/text/properties-syntax.js';

/** One line of a `spring.handlers` or `spring.schemas`. */
export interface Mapping {
  readonly value: string;
  /** The folder that holds `META-INF`. */
  readonly root: string;
  readonly source: Source;
}

/** What `META-INF/spring.handlers` and `spring.schemas` say, under the classpath roots and then in the application's packages. */
export class NamespaceMappings {
  readonly handlers = new Map<string, Mapping>();
  readonly schemas = new Map<string, Mapping>();

  constructor(roots: readonly string[], read: (file: string) => SourceText) {
    for (const root of roots) {
      for (const [name, mappings] of [
        ['spring.handlers', this.handlers],
        ['spring.schemas', this.schemas],
      ] as const) {
        const file = path.join(root, 'META-INF', name);
        // Within a file the last line for a key wins, and among files the first.
        for (const { key, value, valueSource } of isFile(file) ? parseProperties(read(file)).reverse() : []) {
          if (!mappings.has(key)) mappings.set(key, { value: value.trim(), root, source: valueSource });
        }
      }
    }
  }

  schemaAt(location: string): Mapping | undefined {
    return this.schemas.get(location) ?? this.schemas.get(location.replace(/^https:/, 'http:'));
  }
}

/** As on Java's classpath the path starts from the root, but one from `META-INF` itself is understood too. */
export function schemaFileOf({ value, root, source }: Mapping): string {
  const besideMapping = path.join(path.dirname(source.file), value);
  return !isFile(path.join(root, value)) && isFile(besideMapping) ? besideMapping : path.join(root, value);
}
