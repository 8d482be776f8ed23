import { SYSTEM_PROPERTIES } from '../core/runtime/system-properties.js';
import { kebabCase } from '../core/text/words.js';
import type { PropertySource } from './property-source.js';

/** The names that a variable for a key may have: `db.pool-size` and `db.poolSize` also find `DB_POOL_SIZE`. */
export function variableNames(key: string): string[] {
  const spellings = [key, key.replaceAll('.', '_'), key.replaceAll('-', '_'), key.replace(/[.-]/g, '_')];
  const relaxed = [kebabCase(key), key.replaceAll('-', '')].map((name) =>
    name.replace(/\]/g, '').replace(/[.[-]/g, '_'),
  );
  return [...spellings, ...[...spellings, ...relaxed].map((name) => name.toUpperCase())];
}

/** The process's variables, read live. */
export const environmentVariables: PropertySource = {
  name: 'systemEnvironment',
  getProperty(key) {
    const found = variableNames(key).find((name) => Object.hasOwn(process.env, name));
    return found === undefined ? undefined : process.env[found];
  },
  getPropertyNames: () => Object.keys(process.env),
};

export const systemProperties: PropertySource = {
  name: 'systemProperties',
  getProperty: (key) => SYSTEM_PROPERTIES.get(key)?.(),
  getPropertyNames: () => SYSTEM_PROPERTIES.keys(),
};
