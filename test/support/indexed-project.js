import { writeFileSync } from 'node:fs';
import { loadContext } from 'beanwire';
import { beanwire } from './command.js';
import { applicationWith, beans, recorder } from './fixtures.js';
import { outputOf } from './processes.js';
import { compile } from './typescript.js';

export const LAYOUT = { rootDir: 'src', outDir: 'dist' };

/**
 * An application that is indexed, and compiled first if it has TypeScript. `install` may add to it before that.
 * Its `load` starts a bean file with a given body, and leaves the warnings in its `logger`.
 */
export async function indexedProject(sources, options, install) {
  const at = applicationWith(sources);
  install?.(at);
  if (Object.keys(sources).some((name) => name.startsWith('src/'))) await compile(at, { ...LAYOUT, ...options });
  await outputOf(beanwire(at, 'index'));
  let files = 0;
  at.load = (body, more) => {
    const file = at(`beans${++files}.xml`);
    writeFileSync(file, beans(body));
    return loadContext(file, { classpath: at(), logger: (at.logger = recorder()), ...more });
  };
  return at;
}

/** The files of two installed packages: `driver` has declarations, and `untyped` has none. Both keep what they get. */
export const PACKAGES = {
  'node_modules/driver/package.json': '{ "name": "driver", "version": "1.0.0", "type": "module", "main": "index.js" }',
  'node_modules/driver/index.js': `export class Client { constructor(...args) { this.args = args; } }
    export class Socket extends Client {}
    export class Cloud extends Client {}
    export class Unused {}
    export const connect = (...args) => new Client(...args);`,
  'node_modules/driver/index.d.ts': `export interface Logger { info(text: string): void }
    interface Basics { host?: string; port?: number; password?: string }
    export interface Options extends Basics {
      maxSize?: number; ssl?: boolean | { ca?: string; rejectUnauthorized?: boolean }; mode?: 'fast' | 'safe';
      proxy?: boolean | string; timeout?: number | string; keepAlive?: number | boolean; ports?: number[];
      nodes?: Basics[]; weights?: Record<string, number>; range?: [string, number]; retry?: Partial<{ times: number }>;
      idle?: number | null; log?: Logger; anything?: unknown;
    }
    export class Client { constructor(options?: Options); limits: { daily: number } }
    export class Socket {
      constructor(port: number, host: string, options?: Options);
      constructor(path: string, options?: Options);
    }
    type Maybe<T> = {} extends T ? [] | [T] : [T];
    export class Cloud { constructor(...[options]: Maybe<Options>) }
    export interface UnusedOptions { size: number }
    export class Unused { constructor(options: UnusedOptions) }
    export function connect(url: string, options?: Omit<Options, 'host'>): Client;`,
  'node_modules/untyped/package.json': '{ "name": "untyped", "version": "1.0.0" }',
  'node_modules/untyped/index.js': 'exports.Client = class { constructor(options) { this.options = options; } };',
};

/** A bean file that has `beanwire index` record the usual exports of `driver`. */
export const DRIVER_BEANS =
  beans(`<bean class="driver#Client"/><bean class="driver#Cloud"/><bean class="driver#Socket" c:_0="x"/>
  <bean class="driver" factory-method="connect" c:_0="x"/>`);
