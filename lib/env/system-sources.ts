import path from 'node:path';
import { kebabCase } from '../core/words.js';
import type { PropertySource } from './property-source.js';

/** The process's variables, read live. `db.pool-size` and `db.poolSize` also find `DB_POOL_SIZE`. */
export const environmentVariables: PropertySource = {
  name: 'systemEnvironment',

  getProperty(key) {
    const spellings = [key, key.replaceAll('.', '_'), key.replaceAll('-', '_'), key.replace(/[.-]/g, '_')];
    const relaxed = [kebabCase(key), key.replaceAll('-', '')].map((name) =>
      name.replace(/\]/g, '').replace(/[.[-]/g, '_'),
    );
    const names = [...spellings, ...[...spellings, ...relaxed].map((name) => name.toUpperCase())];
    const found = names.find((name) => Object.hasOwn(process.env, name));
    return found === undefined ? undefined : process.env[found];
  },

  getPropertyNames: () => Object.keys(process.env),
};

const os = () => process.getBuiltinModule('node:os');
const locale = () => new Intl.Locale(new Intl.DateTimeFormat().resolvedOptions().locale);
const OS_NAMES: Partial<Record<string, string>> = { darwin: 'Mac OS X', win32: 'Windows' };

const SYSTEM_PROPERTIES = new Map<string, () => string | undefined>([
  ['os.name', () => OS_NAMES[process.platform] ?? os().type()],
  ['os.arch', () => process.arch],
  ['os.version', () => os().release()],
  ['user.name', userName],
  ['user.home', () => os().homedir()],
  ['user.dir', () => process.cwd()],
  ['user.language', () => locale().language],
  ['user.country', () => locale().region],
  ['user.timezone', () => new Intl.DateTimeFormat().resolvedOptions().timeZone],
  ['file.encoding', () => 'UTF-8'],
  ['file.separator', () => path.sep],
  ['path.separator', () => path.delimiter],
  ['line.separator', () => os().EOL],
  ['java.io.tmpdir', () => os().tmpdir()],
  ['node.version', () => process.versions.node],
]);

/** What a JVM would say of the machine and the user. */
export const systemProperties: PropertySource = {
  name: 'systemProperties',
  getProperty: (key) => SYSTEM_PROPERTIES.get(key)?.(),
  getPropertyNames: () => SYSTEM_PROPERTIES.keys(),
};

function userName(): string | undefined {
  try {
    return os().userInfo().username;
  } catch {
    // A container may run under an id that has no entry in /etc/passwd.
    return process.env.USER;
  }
}
