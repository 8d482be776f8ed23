import { withLocation } from '../../core/errors/beans-error.js';
import { folderOf, type Source, type SourceText } from '../../core/places/source.js';
import { readText } from '../../core/resources/resource.js';
import type { ReaderHost } from '../reader-host.js';
import type { Reading } from '../reading.js';
import type { BeanDocument } from './bean-document.js';
import { parseDocument, parseTolerantly, type XmlDocument } from './document/parse-document.js';
import { XML, XSI } from './namespace-uris.js';
import { NamespaceResolver } from './namespaces/namespace-resolver.js';
import { mappedSchema, schemaFor } from './namespaces/schema-lookup.js';
import type { Revalidate } from './placeholders/schema-placeholders.js';
import type { ValidationResult } from './schema/schema-validation.js';
import { checkDocument, schemaLocationsOf } from './vocabulary/document-check.js';
import { VOCABULARIES } from './vocabulary/index.js';
import { writeDocument } from './write-document.js';

/** A document, with what only the process that has read its file can have. */
export interface PreparedXml {
  readonly document: BeanDocument;
  readonly text: SourceText;
  readonly revalidate: Revalidate | undefined;
}

/**
 * The first step of reading: decodes, parses, checks and validates a file, whatever the profiles and properties are.
 * Its problems go to `reading.problems`. Gives nothing if no part of the file can be read.
 */
export async function prepareXmlFile(
  reading: Reading,
  file: string,
  from: Source | undefined,
): Promise<PreparedXml | undefined> {
  try {
    const text = readText(file, { ...reading.host, from });
    return await prepareTree(reading, text, parseDocument(text, reading.host.limits), true);
  } catch (error) {
    reading.problems.absorb(error);
    reading.problems.noteLostDefinitions();
    return undefined;
  }
}

/**
 * The first step for text that is being typed. It never rejects: where the text is not well-formed, it reports that,
 * and the document holds what could be understood. Gives nothing for text without an element, or with a wrong root.
 */
export async function prepareXmlDraft(reading: Reading, text: SourceText): Promise<PreparedXml | undefined> {
  const { tree, findings } = parseTolerantly(text, reading.host.limits);
  for (const finding of findings) reading.problems.add(finding);
  if (findings.length > 0) reading.problems.noteLostDefinitions();
  return tree && prepareTree(reading, text, tree, findings.length === 0);
}

async function prepareTree(
  { host, problems }: Reading,
  text: SourceText,
  tree: XmlDocument,
  isWellFormed: boolean,
): Promise<PreparedXml | undefined> {
  const { findings, definitionsLost, isReadable, typedPlaceholders } = checkDocument(tree);
  for (const finding of findings) problems.add(finding);
  if (definitionsLost) problems.noteLostDefinitions();
  if (!isReadable) return undefined;
  let validated: ValidationResult | undefined;
  try {
    if (isWellFormed) validated = await validate(host, tree);
  } catch (error) {
    problems.add(...withLocation(error, 'bad-schema', 'This file cannot be validated', tree.root.source));
  }
  for (const finding of validated?.findings ?? []) problems.add(finding);
  const notes = { typedPlaceholders, schemaPlaceholders: validated?.schemaPlaceholders ?? [] };
  return { document: writeDocument(tree.root, text, notes), text, revalidate: validated?.revalidate };
}

/** By default, only a document that uses a third party's XSD pays for a validator. */
async function validate(
  host: ReaderHost,
  { root, namespaces: declared }: XmlDocument,
): Promise<ValidationResult | undefined> {
  if (host.validation === 'auto' && declared.every((namespace) => namespace === XSI || VOCABULARIES.has(namespace)))
    return undefined;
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
        await schemaFor(host, namespace, new Map(elements.flatMap(schemaLocationsOf)).get(namespace), folder),
      );
  }
  const hasCustomSchema = [...namespaces.values()].some(Boolean);
  const rootIsDeclared = VOCABULARIES.has(root.namespaceURI) || namespaces.get(root.namespaceURI) !== undefined;
  if (!rootIsDeclared || (host.validation === 'auto' && !hasCustomSchema)) return undefined;

  const { validateAgainstSchemas } = await import('./schema/schema-validation.js');
  const find = (namespace: string | undefined, location: string | undefined) =>
    mappedSchema(host, namespace, location, folder);
  const sources = { limits: host.limits, read: resolver.read, find };
  return validateAgainstSchemas({ root, namespaces, sources, validation: host.validation });
}
