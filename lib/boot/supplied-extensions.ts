import { BeansError, type ProblemReport } from '../index.js';
import type { FactoryName, SpringFactoriesLoader } from './spring-factories-loader.js';

/** The instances under a key. Those that lack one of the methods are refused at their lines. */
export async function suppliedUnder<T extends object>(
  factories: SpringFactoriesLoader,
  key: string,
  ...methods: (keyof T & string)[]
): Promise<Map<T, FactoryName>> {
  const supplied = await factories.instancesOf<T>(key);
  const problems = [...supplied].flatMap(([instance, { name, source }]) =>
    methods
      .filter((method) => typeof instance[method] !== 'function')
      .map((method): ProblemReport => ({
        code: 'no-such-method',
        message: `'${name}' has no method ${method}(), which this key asks for.`,
        source,
      })),
  );
  if (problems.length > 0) throw BeansError.of(...problems);
  return supplied;
}

/** Calls a method of each instance under a key, one after another. */
export async function callSupplied(
  factories: SpringFactoriesLoader,
  key: string,
  method: 'postProcessEnvironment' | 'initialize',
  argument: unknown,
): Promise<void> {
  for (const [instance, { name, source }] of await suppliedUnder<Record<typeof method, (argument: unknown) => unknown>>(
    factories,
    key,
    method,
  )) {
    try {
      await instance[method](argument);
    } catch (cause) {
      if (cause instanceof BeansError) throw cause;
      const message = `'${name}' failed in ${method}: ${String(cause)}`;
      throw BeansError.of({ code: 'handler-failed', message, source, cause });
    }
  }
}
