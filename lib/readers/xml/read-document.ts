import { SourceLines, type SourceText } from '../../core/places/source.js';
import type { Reading } from '../reading.js';
import type { BeanDocument } from './bean-document.js';
import { readRoot } from './beans/beans-element.js';
import { DocumentElement } from './document-element.js';
import { checkSchemaPlaceholders, type Revalidate } from './placeholders/schema-placeholders.js';
import { settleTypedPlaceholders } from './placeholders/typed-placeholders.js';

/**
 * The second step of reading: registers the definitions of a document, under the context's profiles and properties.
 * It needs no parser and no validator. Without `revalidate`, a placeholder in a value to which a third party's XSD
 * gives a type still has to resolve and to reach a bean, but its value is not held against that XSD.
 */
export async function readDocument(
  reading: Reading,
  document: BeanDocument,
  file: string,
  text?: SourceText,
  revalidate?: Revalidate,
): Promise<void> {
  const root = DocumentElement.rootOf(document, text ?? new SourceLines(file, document.lineLengths));
  settleTypedPlaceholders(reading, root, document.typedPlaceholders);
  checkSchemaPlaceholders(reading.host, root, document.schemaPlaceholders, revalidate);
  await readRoot(reading, root);
}
