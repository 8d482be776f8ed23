import path from 'node:path';

const os = () => process.getBuiltinModule('node:os');
const locale = () => new Intl.Locale(new Intl.DateTimeFormat().resolvedOptions().locale);
const OS_NAMES: Partial<Record<string, string>> = { darwin: 'Mac OS X', win32: 'Windows' };

/** What a JVM would say of the machine and the user. Each is worked out when it is asked for. */
export const SYSTEM_PROPERTIES: ReadonlyMap<string, () => string | undefined> = new Map<
  string,
  () => string | undefined
>([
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

function userName(): string | undefined {
  try {
    return os().userInfo().username;
  } catch {
    // A container may run under an id that has no entry in /etc/passwd.
    return process.env.USER;
  }
}
