import { whenLoaded } from '../../core/async/loading.js';
import { settled, type Task } from '../../core/async/task.js';
import { errorOf, refusal, withLocation } from '../../core/errors/beans-error.js';
import { displayPath, type SourceText } from '../../core/places/source.js';
import { readText, Resource, type ReadOptions } from '../../core/resources/resource.js';
import { describeKind, isPlainObject, methodOf } from '../../core/runtime/objects.js';
import { quotedList } from '../../core/text/words.js';
import type { FormatOptions } from '../../env/formats/format.js';
import { readPropertiesFormat } from '../../env/formats/properties.js';
import { findProperty } from '../../env/property-lookup.js';
import type { PropertySourceLoader } from '../../env/property-source-loader.js';
import {
  MapPropertySource,
  mergeDocuments,
  type KeyMatching,
  type PropertyEntry,
  type PropertySource,
} from '../../env/property-source.js';
import type { ContextParts } from '../setup/context-parts.js';
import { activationOf, isActivationKey, isActive, warnOfIdleKeys } from './boot-keys.js';
import { extensionOf, FORMATS, OTHER_FORMATS } from './property-formats.js';

const INCLUDE = 'spring.profiles.include';

export interface FileOptions {
  readonly encoding?: string;
  /** The extension to read it by, in place of its own. */
  readonly extension?: string;
  readonly matching?: KeyMatching;
}

/** One document of a property file. A user's loader gives one document, and no entries. */
export interface PropertyDocument {
  readonly file: string;
  readonly source: PropertySource;
  readonly entries?: readonly PropertyEntry[];
  readonly matching?: KeyMatching;
}

/** Reads one property file by itself: the documents that the active profiles allow, and no imports. */
export function* loadPropertyFile(parts: ContextParts, file: string, options: FileOptions = {}): Task<PropertySource> {
  const documents = yield* readDocuments(parts, file, options);
  // A file that the environment has too has been looked at there.
  const warn = parts.environment.getPropertySources().contains(file) ? () => undefined : parts.warn;
  const active = documents.filter(({ source }) => {
    const activation = activationOf(source, warn);
    return activation === undefined || isActive(activation, (profiles) => parts.environment.acceptsProfiles(profiles));
  });
  for (const { source } of active) warnOfIdleKeys(source, 'single file', parts.environment, warn);
  return joinDocuments(file, active);
}

export function* readDocuments(parts: ContextParts, file: string, options: FileOptions): Task<PropertyDocument[]> {
  const { host } = parts;
  const loaders = [parts.options.propertySourceLoaders ?? []].flat();
  const loaderOf = (extension: string): PropertySourceLoader | undefined =>
    loaders.find((loader) =>
      loader.getFileExtensions().some((known) => known.replace(/^\./, '').toLowerCase() === extension),
    );
  const extension = options.extension ?? extensionOf(file, (each) => loaderOf(each) !== undefined);
  const latin1Fallback = extension === 'properties' || extension === 'ini' || !FORMATS.has(extension);
  const reading: ReadOptions = { ...host, encoding: options.encoding, latin1Fallback };

  const loader = loaderOf(extension);
  if (loader) return [{ file, source: yield* loadWith(loader, new Resource(file, reading)) }];
  if (OTHER_FORMATS.test(extension) || (options.extension !== undefined && !FORMATS.has(extension))) {
    throw refusal('unknown-format', `There is no loader for ${displayPath(file)}.`, {
      hint: `The built-in ones read ${quotedList(FORMATS.keys())}. Add one in the 'propertySourceLoaders' option.`,
    });
  }
  return yield* documentsIn(readText(file, reading), extension, host, options.matching);
}

export function* documentsIn(
  text: SourceText,
  extension: string,
  options: FormatOptions,
  given?: KeyMatching,
): Task<PropertyDocument[]> {
  const { file } = text;
  if (text.text.includes('\0'))
    options.warn(
      'There is a zero byte here. Has text in UTF-16 been appended to this line?',
      text.at(text.text.indexOf('\0')),
    );
  const matching = extension === 'env' ? 'variables' : given;
  const documents = yield* whenLoaded(() => (FORMATS.get(extension) ?? readPropertiesFormat)(text, options));
  return documents.map((own, index) => {
    const entries = documents.length === 1 ? own : own.map((entry) => ({ ...entry, document: index + 1 }));
    // Spring Boot's own keys may be spelt in any way, also where other keys may not.
    const source = MapPropertySource.of(file, entries, matching === 'variables' ? matching : 'relaxed');
    return { file, entries, matching, source };
  });
}

/** One source for some documents of a file, of which the later win. */
export function joinDocuments(name: string, documents: readonly PropertyDocument[]): PropertySource {
  const [first] = documents;
  if (first && !first.entries) return first.source;
  const lists = documents.map(({ entries = [] }) => entries.filter(({ key }) => !isActivationKey(key)));
  if (lists.length < 2) return MapPropertySource.of(name, lists.flat(), first?.matching);
  // Unlike other lists, the included profiles are added up.
  const included = documents.toReversed().flatMap(({ source }) => findProperty([source], INCLUDE)?.entry ?? []);
  const all = included
    .slice(0, 1)
    .map((entry) => ({ ...entry, isList: false, value: included.map(({ value }) => value).join(',') }));
  return MapPropertySource.of(
    name,
    mergeDocuments([...lists, included.length > 1 ? all : []], first?.matching),
    first?.matching,
  );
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
