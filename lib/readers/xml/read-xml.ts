import { withLocation } from '../../core/errors/beans-error.js';
import { folderOf, type Source } from '../../core/places/source.js';
import { readText } from '../../core/resources/resource.js';
import type { Reading } from '../reading.js';
import { readRoot } from './beans/beans-element.js';
import { parseDocument, type XmlDocument } from './document/parse-document.js';
import { BEANS, XML, XSI } from './namespace-uris.js';
import { NamespaceResolver } from './namespaces/namespace-resolver.js';
import { settleBuiltInPlaceholders } from './typed-placeholders.js';
import { checkDocument, schemaLocationsOf } from './vocabulary/document-check.js';
import { VOCABULARIES } from './vocabulary/index.js';

/** Reads one XML file into the registry: decodes, parses, checks, validates and then walks it. */
export async function readXml(reading: Reading, file: string, from: Source | undefined): Promise<void> {
  const { host, problems } = reading;
  const text = readText(file, { ...host, from });
  const document = parseDocument(text, host.limits);
  const { findings, definitionsLost, isReadable } = checkDocument(document);
  for (const finding of findings) problems.add(finding);
  if (definitionsLost) problems.noteLostDefinitions();
  if (!isReadable) return;
  if (document.namespaces.some((namespace) => namespace !== BEANS) && text.text.includes('${'))
    settleBuiltInPlaceholders(reading, document.root);
  try {
    await validate(reading, document);
  } catch (error) {
    problems.add(...withLocation(error, 'bad-schema', 'This file cannot be validated', document.root.source));
  }
  await readRoot(reading, document.root);
}

/** By default, only a document that uses a third party's XSD pays for a validator. */
async function validate({ host, problems }: Reading, { root, namespaces: declared }: XmlDocument): Promise<void> {
  if (host.validation === 'auto' && declared.every((namespace) => namespace === XSI || VOCABULARIES.has(namespace)))
    return;
  const elements = root.descendants();
  const used = new Set<string>();
  for (const element of elements) {
    used.add(element.namespaceURI);
    for (const { namespaceURI } of element.attributes) used.add(namespaceURI);
  }
  for (const implicit of ['', XML, XSI]) used.delete(implicit);

  const resolver = NamespaceResolver.of(host);
  const folder = folderOf(root.source);
  const namespaces = new Map<string, string | undefined>();
  for (const namespace of used) {
    if (VOCABULARIES.has(namespace)) namespaces.set(namespace, undefined);
    else
      namespaces.set(
        namespace,
        await resolver.schemaFor(namespace, new Map(elements.flatMap(schemaLocationsOf)).get(namespace), folder),
      );
  }
  const hasCustomSchema = [...namespaces.values()].some(Boolean);
  const rootIsDeclared = VOCABULARIES.has(root.namespaceURI) || namespaces.get(root.namespaceURI) !== undefined;
  if (!rootIsDeclared || (host.validation === 'auto' && !hasCustomSchema)) return;

  const { validateAgainstSchemas } = await import('./schema/schema-validation.js');
  const find = (namespace: string | undefined, location: string | undefined) =>
    resolver.mappedSchema(namespace, location, folder);
  const sources = { limits: host.limits, read: resolver.read, find };
  for (const finding of await validateAgainstSchemas({
    root,
    namespaces,
    sources,
    host,
  })) {
    problems.add(finding);
  }
}
