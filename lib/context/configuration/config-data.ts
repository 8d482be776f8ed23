import type { Task } from '../../core/async/task.js';
import { SourceText } from '../../core/places/source.js';
import { splitCommas } from '../../core/text/words.js';
import type { Environment } from '../../env/environment.js';
import { readJson } from '../../env/formats/json.js';
import { findProperty } from '../../env/property-lookup.js';
import { MapPropertySource, type PropertySource } from '../../env/property-source.js';
import { environmentVariables, systemProperties } from '../../env/system-sources.js';
import type { ContextParts } from '../setup/context-parts.js';
import { warnOfIdleKeys } from './boot-keys.js';
import { ConfigFiles, parseLocation } from './config-locations.js';
import { ConfigReading, type LocationGroup, type Profiles } from './config-reading.js';
import { joinDocuments, type PropertyDocument } from './property-file-loading.js';

const APPLICATION_JSON = 'spring.application.json';

/** Spring Boot's default locations. Each classpath root stands for both the jar and the working directory. */
const DEFAULT_FOLDERS = ['optional:classpath*:/', 'optional:classpath*:config/', 'optional:classpath:config/*/'];

/**
 * Adds files to the environment, below its variables: those of the option `propertySources`, Spring Boot's application
 * files where `isApplication` says so, and all that they import.
 */
export function* loadConfigData(parts: ContextParts, isApplication: boolean): Task {
  const { environment, host, options } = parts;
  addApplicationJson(parts, isApplication);
  const outer = sourcesAboveFiles(parts, isApplication);
  for (const source of outer)
    warnOfIdleKeys(source, isApplication ? 'application' : 'context', environment, parts.warn);

  const names = splitCommas(
    environment.resolvePlaceholders(findProperty(outer, 'spring.config.name')?.entry.value ?? 'application'),
  );
  const files = new ConfigFiles(host.locator, [options.propertySourceLoaders ?? []].flat(), names);
  const cache = new Map<string, PropertyDocument[]>();
  const install = installer(environment);
  function* pass(withOption: boolean, profiles?: Profiles): Task<ReadonlySet<string>> {
    const reading = new ConfigReading(parts, files, cache, profiles);
    const under = (key: string): LocationGroup[] => reading.groupsUnder(`spring.config.${key}`, outer, process.cwd());
    const located = isApplication ? under('location') : [];
    const defaults = isApplication ? [DEFAULT_FOLDERS.map((each) => parseLocation(each, '', undefined))] : [];
    yield* reading.read([
      ...(located.length > 0 ? located : defaults),
      ...(isApplication ? under('additional-location') : []),
      ...under('import'),
      ...(withOption ? groupsOfOption(parts) : []),
    ]);
    install(reading.documents);
    return reading.seen;
  }

  // The option's locations may have placeholders for the application's files, and any file may name the profiles.
  if (isApplication && options.propertySources !== undefined) yield* pass(false);
  const plainFiles = yield* pass(true);
  const active = environment.getActiveProfiles();
  // What an application adds to its environment from here on has no say in the profiles.
  if (isApplication) environment.setActiveProfiles(...active);
  yield* pass(true, { names: active.length > 0 ? active : environment.getDefaultProfiles(), plainFiles });
}

function groupsOfOption({ options, environment, host }: ContextParts): LocationGroup[] {
  return [options.propertySources ?? []].flat().map((given) => {
    const written = given instanceof URL ? given.href : environment.resolveRequiredPlaceholders(given);
    const location = parseLocation(written, '', undefined);
    return [{ ...location, folders: [process.cwd(), ...host.locator.roots], hasProfileVariants: false }];
  });
}

/** The option `properties`, the arguments and the variables. What a parent has, it has acted on itself. */
function sourcesAboveFiles({ environment, parent }: ContextParts, isApplication: boolean): PropertySource[] {
  const sources = [...environment.getPropertySources()];
  const inherited = new Set(isApplication ? [] : parent?.getEnvironment().getPropertySources());
  const end = sources.findIndex(({ name }) => name === systemProperties.name);
  return sources.slice(0, end === -1 ? undefined : end).filter((source) => !inherited.has(source));
}

/** It goes just above the variables. */
function addApplicationJson(parts: ContextParts, isApplication: boolean): void {
  const sources = parts.environment.getPropertySources();
  const json = findProperty(sourcesAboveFiles(parts, isApplication), APPLICATION_JSON)?.entry.value;
  if (!json?.trim() || sources.contains(APPLICATION_JSON)) return;
  const text = new SourceText('SPRING_APPLICATION_JSON', json);
  // A null counts as no value here, so that a lower source is asked.
  const entries = readJson(text, parts.host)
    .flat()
    .filter(
      ({ key, source }) =>
        !source || key.includes('[') || !json.startsWith('null', text.startOfLine(source.line) + source.column - 1),
    );
  const source = MapPropertySource.of(APPLICATION_JSON, entries);
  if (sources.contains(environmentVariables.name)) sources.addBefore(environmentVariables.name, source);
  else sources.addLast(source);
}

/** Gives a function that puts documents into the environment, in the place of those that it was given before. */
function installer(environment: Environment): (documents: readonly PropertyDocument[]) => void {
  const sources = environment.getPropertySources();
  let installed: string[] = [];
  return (documents) => {
    for (const name of installed) sources.remove(name);
    installed = [];
    // A file is one source, unless what one of its documents imports comes between them.
    const runs: PropertyDocument[][] = [];
    for (const document of documents) {
      const run = runs.at(-1);
      if (run?.[0]?.file === document.file) run.push(document);
      else runs.push([document]);
    }
    for (const run of runs) {
      const file = run[0]?.file ?? '';
      const source = joinDocuments(installed.includes(file) ? `${file} (${installed.length})` : file, run.reverse());
      const above = installed.at(-1) ?? systemProperties.name;
      if (sources.contains(above)) sources.addAfter(above, source);
      else sources.addLast(source);
      installed.push(source.name);
    }
  };
}
