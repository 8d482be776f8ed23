import path from 'node:path';
import { readDotenv } from '../../env/formats/dotenv.js';
import type { Format } from '../../env/formats/format.js';
import { readIni } from '../../env/formats/ini.js';
import { readJson } from '../../env/formats/json.js';
import { readPropertiesFormat } from '../../env/formats/properties.js';
import { XML_PROPERTIES, YAML } from './optional-formats.js';

export const FORMATS: ReadonlyMap<string, Format> = new Map([
  ['properties', readPropertiesFormat],
  ['ini', readIni],
  ['yml', YAML.read],
  ['yaml', YAML.read],
  ['json', readJson],
  ['env', readDotenv],
  ['xml', XML_PROPERTIES.read],
]);

/** Spring reads any file as properties. Files such as these would come out as nonsense. */
export const OTHER_FORMATS = /^(toml|json5|jsonc|hocon|[cm]?[jt]s|csv)$/;

/** The extension that says how a file is read. It need not be the last: `settings.yml.local`, `.env-staging`. */
export function extensionOf(file: string, isLoaded: (extension: string) => boolean): string {
  const name = path.basename(file).toLowerCase();
  const isKnown = (extension: string): boolean => FORMATS.has(extension) || isLoaded(extension);
  const last = name.slice(name.lastIndexOf('.') + 1);
  if (isKnown(last)) return last;
  if (/^\.env(rc)?([._-]|$)/.test(name)) return 'env';
  if (OTHER_FORMATS.test(last)) return last;
  const extensions = name
    .split('.')
    .slice(1)
    .map((part) => part.replace(/[-_~].*/, ''));
  return extensions.findLast((each) => isKnown(each) || /^(toml|json5|jsonc|hocon)$/.test(each)) ?? last;
}
