import path from 'node:path';
import { settled, type Task } from '../../core/async/task.js';
import { errorOf, refusal, withLocation } from '../../core/errors/beans-error.js';
import { displayPath } from '../../core/places/source.js';
import { readText, Resource, type ReadOptions } from '../../core/resources/resource.js';
import { describeKind, isPlainObject, methodOf } from '../../core/runtime/objects.js';
import { quotedList } from '../../core/text/words.js';
import { readDotenv } from '../../env/formats/dotenv.js';
import type { Format } from '../../env/formats/format.js';
import { readIni } from '../../env/formats/ini.js';
import { readJson } from '../../env/formats/json.js';
import { readPropertiesFormat } from '../../env/formats/properties.js';
import { readYaml } from '../../env/formats/yaml.js';
import type { PropertySourceLoader } from '../../env/property-source-loader.js';
import { MapPropertySource, type PropertySource } from '../../env/property-source.js';
import { variableNames } from '../../env/system-sources.js';
import { readXmlProperties } from '../../readers/xml/xml-properties.js';
import type { ContextParts } from '../setup/context-parts.js';

const FORMATS = new Map<string, Format>([
  ['properties', readPropertiesFormat],
  ['ini', readIni],
  ['yml', readYaml],
  ['yaml', readYaml],
  ['json', readJson],
  ['env', readDotenv],
  ['xml', readXmlProperties],
]);

/** Spring reads any file as properties. Files such as these would come out as nonsense. */
const OTHER_FORMATS = /^(toml|json5|jsonc|hocon|[cm]?[jt]s|csv)$/;

/** Reads one property file, with the loader for its extension. */
export function* loadPropertyFile(parts: ContextParts, file: string, encoding?: string): Task<PropertySource> {
  const { host, environment, options } = parts;
  const name = path.basename(file).toLowerCase();
  const loaders = [options.propertySourceLoaders ?? []].flat();
  const written = name.slice(name.lastIndexOf('.') + 1);
  const extension = name.startsWith('.env.') && !FORMATS.has(written) ? 'env' : written;
  const reading: ReadOptions = {
    ...host,
    encoding,
    latin1Fallback: extension === 'properties' || extension === 'ini' || !FORMATS.has(extension),
  };

  const loader = loaders.find((candidate) =>
    candidate.getFileExtensions().some((known) => known.replace(/^\./, '').toLowerCase() === extension),
  );
  if (loader) return yield* loadWith(loader, new Resource(file, reading));
  if (OTHER_FORMATS.test(extension)) {
    throw refusal('unknown-format', `There is no loader for ${displayPath(file)}.`, {
      hint: `The built-in ones read ${quotedList(FORMATS.keys())}. Add one in the 'propertySourceLoaders' option.`,
    });
  }
  const format = FORMATS.get(extension) ?? readPropertiesFormat;
  const entries = format(readText(file, reading), {
    limits: host.limits,
    acceptsProfiles: (profile) => environment.acceptsProfiles(profile),
  });
  const source = MapPropertySource.of(file, entries);
  return extension === 'env' ? asVariables(source) : source;
}

function* loadWith(loader: PropertySourceLoader, resource: Resource): Task<PropertySource> {
  const file = resource.path;
  try {
    const loaded = yield* settled(loader.load(file, resource));
    if (methodOf(loaded, 'getProperty')) return loaded as PropertySource;
    if (loaded instanceof Map || isPlainObject(loaded)) return new MapPropertySource(file, loaded);
    throw refusal('failed', `It gave ${describeKind(loaded)}, and not a property source, an object or a Map.`);
  } catch (error) {
    throw errorOf(withLocation(error, 'failed', 'The loader of this file failed', { file, line: 1, column: 1 }));
  }
}

/** The keys of a `.env` file are found as variables are: `db.pool-size` finds `DB_POOL_SIZE`. */
function asVariables(source: MapPropertySource): PropertySource {
  const nameFor = (key: string): string =>
    variableNames(key).find((name) => source.getProperty(name) !== undefined) ?? key;
  return {
    name: source.name,
    getProperty: (key) => source.getProperty(nameFor(key)),
    getPropertySource: (key) => source.getPropertySource(nameFor(key)),
    getPropertyNames: () => source.getPropertyNames(),
  };
}

/** Adds the files of the `propertySources` option to the environment, below the variables. Later files win. */
export function* addPropertySources(parts: ContextParts): Task {
  const { environment, host, options } = parts;
  const sources = environment.getPropertySources();
  let previous: string | undefined;
  for (const given of [options.propertySources ?? []].flat()) {
    const written = given instanceof URL ? given.href : environment.resolveRequiredPlaceholders(given);
    const location = written.replace(/^optional:/, '');
    const folders = [process.cwd(), ...host.locator.roots];
    for (const file of location === written
      ? host.locator.require(location, folders)
      : host.locator.find(location, folders)) {
      const source = yield* loadPropertyFile(parts, file);
      if (previous === undefined)
        sources.addAfter(
          sources.contains('systemProperties') ? 'systemProperties' : ([...sources].at(-1)?.name ?? ''),
          source,
        );
      else sources.addBefore(previous, source);
      previous = source.name;
    }
  }
}
