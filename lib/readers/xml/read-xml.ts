import type { Source } from '../../core/places/source.js';
import type { Reading } from '../reading.js';
import { prepareXmlFile } from './prepare-xml.js';
import { readDocument } from './read-document.js';

/** Reads one XML file into the registry: from text to a document, and from that to definitions. */
export async function readXml(reading: Reading, file: string, from: Source | undefined): Promise<void> {
  const prepared = await prepareXmlFile(reading, file, from);
  if (prepared) await readDocument(reading, prepared.document, file, prepared.text, prepared.revalidate);
}
