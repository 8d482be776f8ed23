import { parseProperties } from '../../core/text/properties-syntax.js';
import { childKey, type PropertyEntry } from '../property-source.js';
import type { Format } from './format.js';

/** Java's syntax. A line such as `[db]` puts `db.` before the keys below it. */
export const readPropertiesFormat: Format = (file) => {
  const entries: PropertyEntry[] = [];
  let section = '';
  for (const { key, value, raw, valueSource } of parseProperties(file)) {
    const header = /^\[([^\]=]*)\]\s*$/.exec(raw)?.[1];
    if (header === undefined) entries.push({ key: childKey(section, key), value, source: valueSource });
    else section = header.trim();
  }
  return entries;
};
