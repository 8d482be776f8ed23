import type { Source } from '../../core/places/source.js';
import type { Reading } from '../reading.js';
import { preparePropertiesFile } from './prepare-properties.js';
import { readPropertiesDocument } from './read-properties-document.js';

/** Reads one `.properties` bean file into the registry: from text to a document, and from that to definitions. */
export function readProperties(reading: Reading, file: string, from: Source | undefined): void {
  const { document, text } = preparePropertiesFile(reading, file, from);
  readPropertiesDocument(reading, document, file, text);
}
