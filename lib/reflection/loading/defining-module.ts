import type { Session } from 'node:inspector/promises';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { isObject, originalOf, type Class, type Producer } from '../../core/runtime/objects.js';
import { wrappedBy } from '../types/wrappers.js';
import { homeOf } from './class-homes.js';
import { compiledModules } from './compiled-modules.js';

const PROBE = 'beanwire.probe';

/**
 * The running file that declares a class. A class does not know that, but the engine does. Where its inspector is not
 * available, the place of the class's decorators has to do.
 */
export async function definingModuleOf(type: Producer): Promise<string | undefined> {
  const own = originalOf(wrappedBy(type as Class) ?? type);
  return compiledModules.homes.get(own) ?? (await askInspector(own).catch(() => undefined)) ?? homeOf(own);
}

/** The session stays inside of the process: no port is opened. */
async function askInspector(type: Producer): Promise<string | undefined> {
  const session = new (await import('node:inspector/promises')).Session();
  session.connect();
  try {
    const urls = new Map<string, string>();
    session.on('Debugger.scriptParsed', ({ params }) => urls.set(params.scriptId, params.url));
    await session.post('Debugger.enable');
    const url = urls.get(await scriptIdOf(type, session)) ?? '';
    if (url.startsWith('file:')) return fileURLToPath(url);
    return path.isAbsolute(url) ? url : undefined;
  } finally {
    session.disconnect();
  }
}

async function scriptIdOf(type: Producer, session: Session): Promise<string> {
  // The inspector reaches an object only through an expression, which it evaluates before `post` returns.
  // It does so in Node's main context, whose global object is not that of a test under Jest.
  const global = process.getBuiltinModule('node:vm').runInThisContext('globalThis') as object;
  Reflect.set(global, Symbol.for(PROBE), type);
  const evaluated = session.post('Runtime.evaluate', { expression: `globalThis[Symbol.for('${PROBE}')]` });
  Reflect.deleteProperty(global, Symbol.for(PROBE));
  const { objectId = '' } = (await evaluated).result;
  const { internalProperties = [] } = await session.post('Runtime.getProperties', { objectId, ownProperties: true });
  const location: unknown = internalProperties.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value;
  return isObject(location) ? String(location.scriptId) : '';
}
