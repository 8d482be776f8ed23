import { SYSTEM_PROPERTIES } from '../core/runtime/system-properties.js';
import { listsAmongVariables, variableNames } from './property-keys.js';
import type { PropertySource } from './property-source.js';

/** The process's variables, read live. */
export const environmentVariables: PropertySource = {
  name: 'systemEnvironment',
  getProperty(key) {
    const found = variableNames(key).find((name) => Object.hasOwn(process.env, name));
    return found === undefined ? undefined : process.env[found];
  },
  getPropertyNames: () => Object.keys(process.env),
  hasList: (key) => {
    const lists = listsAmongVariables(Object.keys(process.env));
    return lists.size > 0 && variableNames(key).some((name) => lists.has(name));
  },
};

export const systemProperties: PropertySource = {
  name: 'systemProperties',
  getProperty: (key) => SYSTEM_PROPERTIES.get(key)?.(),
  getPropertyNames: () => SYSTEM_PROPERTIES.keys(),
};
