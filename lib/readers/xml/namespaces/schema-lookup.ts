import { fileURLToPath } from 'node:url';
import { refusal } from '../../../core/errors/beans-error.js';
import { displayPath } from '../../../core/places/source.js';
import { isFile } from '../../../core/resources/resource.js';
import type { ReaderHost } from '../../reader-host.js';
import { parseDocument } from '../document/parse-document.js';
import { schemaFileOf, type Mapping } from './namespace-mappings.js';
import { NamespaceResolver } from './namespace-resolver.js';

/** The XSD of a third party's namespace. `location` is what the bean file in `folder` gives in `schemaLocation`. */
export async function schemaFor(
  host: ReaderHost,
  namespace: string,
  location: string | undefined,
  folder: string,
): Promise<string | undefined> {
  // A handler that does not load is reported where its element is read.
  const schema = (
    await NamespaceResolver.of(host)
      .handlerFor(namespace, folder)
      ?.catch(() => undefined)
  )?.schema;
  if (schema === undefined) return mappedSchema(host, namespace, location, folder);
  if (schema instanceof URL || schema.startsWith('file:')) return fileURLToPath(schema);
  return host.locator.locate(schema, [process.cwd(), ...host.locator.roots]);
}

/** A schema from `spring.schemas`: the one at the location, or else one that has the target namespace. */
export function mappedSchema(
  host: ReaderHost,
  namespace: string | undefined,
  location: string | undefined,
  folder: string,
): string | undefined {
  const resolver = NamespaceResolver.of(host);
  const mappings = resolver.mappingsFor(folder);
  const handlerRoot = mappings.handlers.get(namespace ?? '')?.root;
  const describes = (mapping: Mapping): boolean => {
    const file = schemaFileOf(mapping);
    if (!isFile(file)) return mapping.root === handlerRoot;
    return parseDocument(resolver.read(file), host.limits).root.getAttribute('targetNamespace') === namespace;
  };
  const mapping =
    (location === undefined ? undefined : mappings.schemaAt(location)) ??
    [...mappings.schemas.values()].find(describes);
  if (!mapping) return undefined;
  const file = schemaFileOf(mapping);
  if (isFile(file)) return file;
  throw refusal('bad-schema', `There is no schema at ${displayPath(file)}.`, {
    source: mapping.source,
    hint: 'The path starts from the folder that holds META-INF.',
  });
}
