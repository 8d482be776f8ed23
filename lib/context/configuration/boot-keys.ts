import { errorOf, refusal, withLocation } from '../../core/errors/beans-error.js';
import type { Warn } from '../../core/errors/logger.js';
import type { Source } from '../../core/places/source.js';
import { splitCommas } from '../../core/text/words.js';
import type { Environment } from '../../env/environment.js';
import { entryIn } from '../../env/property-lookup.js';
import type { PropertyEntry, PropertySource } from '../../env/property-source.js';

// The keys under `spring.config` and `spring.profiles`. Each either works where it stands, or is reported.

const ON_PROFILE = 'spring.config.activate.on-profile';
const OLD_ON_PROFILE = 'spring.profiles';

/** Where a source stands: above the files, among the environment's files, or read by itself, as by a configurer. */
export type KeyPlace = 'application' | 'context' | 'file' | 'single file';

/** What a document asks for, if it does not always count. */
export interface Activation {
  /** A list of profile expressions. Absent where it asks for something else, and so never counts. */
  readonly profiles: string | undefined;
  readonly source: Source | undefined;
}

/** `springconfigimport`, however it is spelt, for a key or a variable that is Spring Boot's own. */
function bootKeyOf(key: string): string | undefined {
  if (!/^spring[._](config|profiles|application[._]json$)([._[]|$)/i.test(key)) return undefined;
  return key
    .toLowerCase()
    .replace(/(\[\d+\]|_\d+_?)$/, '')
    .replace(/[-_.]/g, '');
}

export function isActivationKey(key: string): boolean {
  return /^spring(configactivate|profiles$)/.test(bootKeyOf(key) ?? '');
}

function bootEntriesOf(source: PropertySource): [bootKey: string, entry: PropertyEntry][] {
  return [...(source.getPropertyNames?.() ?? [])].flatMap((key) => {
    const bootKey = bootKeyOf(key);
    const entry = bootKey === undefined ? undefined : entryIn(source, key);
    return bootKey === undefined || !entry ? [] : [[bootKey, entry]];
  });
}

export function activationOf(document: PropertySource, warn: Warn): Activation | undefined {
  const [, other] =
    bootEntriesOf(document).find(
      ([key]) => key.startsWith('springconfigactivate') && key !== 'springconfigactivateonprofile',
    ) ?? [];
  if (other) {
    warn(`'${other.key}' is not supported, so its document is left out. Use '${ON_PROFILE}'.`, other.source);
    return { profiles: undefined, source: other.source };
  }
  const under = (name: string): PropertyEntry[] =>
    bootEntriesOf(document).flatMap(([key, entry]) => (key === name && entry.value.trim() !== '' ? entry : []));
  const [current, old] = [under('springconfigactivateonprofile'), under('springprofiles')];
  if (old[0]) warn(`'${OLD_ON_PROFILE}' is the older name of '${ON_PROFILE}'. Rename it.`, old[0].source);
  const entries = current.length > 0 ? current : old;
  const [profiles, source] = [entries.map(({ value }) => value).join(','), entries[0]?.source];
  if (profiles.includes('${')) warn(`'${ON_PROFILE}' takes no placeholder. Write the profile's name.`, source);
  return entries.length > 0 ? { profiles, source } : undefined;
}

export function isActive({ profiles, source }: Activation, accepts: (profiles: string) => boolean): boolean {
  try {
    return profiles !== undefined && accepts(profiles);
  } catch (error) {
    throw errorOf(withLocation(error, 'bad-profile', 'It is not known when this document counts', source));
  }
}

const SETS_PROFILES = /^springprofiles(active$|default$|include$|group.)/;
const CHOOSES_FILES = /^springconfig(name|location|additionallocation)$/;

/** The profiles have been chosen by the time that a profile's own file or document is read. */
export function refuseProfileKeys(document: PropertySource): void {
  const [, entry] = bootEntriesOf(document).find(([key]) => SETS_PROFILES.test(key)) ?? [];
  if (!entry) return;
  const key = entry.key.replace(/\[\d+\]$/, '');
  throw refusal(
    'bad-profile',
    `A profile's own file or document cannot set '${key}': the files have been chosen by then.`,
    {
      source: entry.source,
      hint: "Set it in a document that always counts, in a variable or in an argument. For profiles that go together, use 'spring.profiles.group' there.",
    },
  );
}

export function warnOfIdleKeys(source: PropertySource, place: KeyPlace, environment: Environment, warn: Warn): void {
  const warned = new Set<string>();
  for (const [key, entry] of bootEntriesOf(source)) {
    const reason = warned.has(key) ? undefined : reasonForIdleness(key, entry, place, environment);
    warned.add(key);
    if (reason !== undefined)
      warn(`'${entry.key}'${entry.source ? '' : ` (${source.name})`} has no effect${reason}`, entry.source);
  }
}

function reasonForIdleness(
  key: string,
  { key: written, value }: PropertyEntry,
  place: KeyPlace,
  environment: Environment,
): string | undefined {
  const isInFile = place === 'file' || place === 'single file';
  const moveIt = " here. Name this file in the option 'propertySources', or import it from application.yml.";
  if (isActivationKey(written))
    return isInFile ? undefined : " outside of a file. To choose profiles, set 'spring.profiles.active'.";
  if (SETS_PROFILES.test(key)) {
    const holds =
      key === 'springprofilesactive' &&
      splitCommas(value).every((name) => environment.getActiveProfiles().includes(name));
    return place === 'single file' && !holds
      ? ` on the files that have been read${moveIt.replace(' here', '')}`
      : undefined;
  }
  if (key === 'springconfigimport') return place === 'single file' ? moveIt : undefined;
  if (key === 'springapplicationjson')
    return isInFile ? ' in a file. Set it as a variable, or write its keys here.' : undefined;
  if (!CHOOSES_FILES.test(key)) return ': beanwire does not know it.';
  if (isInFile) return ' in a file, since it chooses the files. Set it in a variable or in an argument.';
  return place === 'application'
    ? undefined
    : " without runApplication. Name the files in the option 'propertySources'.";
}
