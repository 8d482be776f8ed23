// Jest and Vitest compile, load and mock modules themselves. This tells whether one of them is running the program.
import { isObject } from '../../../core/runtime/objects.js';

/** Jest's variables are inherited by child processes. Its sandbox, to which Node's own functions are foreign, is not. */
export function isInJest(): boolean {
  return !(process.getBuiltinModule('node:url').pathToFileURL instanceof Function) && !vitestMocker();
}

/** What Vitest's `vi.mock` works with, and through which its module runner is reached. */
export function vitestMocker(): object | undefined {
  const mocker: unknown = Reflect.get(globalThis, '__vitest_mocker__');
  return isObject(mocker) ? mocker : undefined;
}

/** The test file that Jest or Vitest is running. */
export function runningTestFile(): string | undefined {
  const vitest: unknown = Reflect.get(globalThis, '__vitest_worker__');
  const jest: unknown = Reflect.get(globalThis, Symbol.for('$$jest-matchers-object'));
  const file = isObject(vitest) ? vitest.filepath : isObject(jest) && isObject(jest.state) && jest.state.testPath;
  return typeof file === 'string' ? file : undefined;
}
