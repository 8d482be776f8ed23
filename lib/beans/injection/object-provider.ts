import type { ObjectProvider } from './dependency.js';

/** What a provider asks for. `unique` gives nothing where `optional` would find it ambiguous. */
export type ProviderRequest = 'required' | 'optional' | 'unique' | 'all' | 'all in order';

export interface Fetcher {
  now(request: ProviderRequest, args?: readonly unknown[]): unknown;
  later(args?: readonly unknown[]): Promise<unknown>;
}

/** One object serves as `Provider`, `ObjectFactory` and `ObjectProvider`. Its methods work without their `this`. */
export function objectProvider(fetcher: Fetcher): ObjectProvider<unknown> {
  const given = (args: readonly unknown[]): readonly unknown[] | undefined => (args.length > 0 ? args : undefined);
  const getOr = (request: ProviderRequest) => (fallback?: () => unknown) => fetcher.now(request) ?? fallback?.();
  const ifThere = (request: ProviderRequest) => (use: (bean: unknown) => unknown) => {
    const bean = fetcher.now(request);
    if (bean !== undefined && bean !== null) use(bean);
  };
  const stream = (): unknown[] => fetcher.now('all') as unknown[];
  return {
    get: () => fetcher.now('required'),
    getAsync: () => fetcher.later(),
    getObject: (...args) => fetcher.now('required', given(args)),
    getObjectAsync: (...args) => fetcher.later(given(args)),
    getIfAvailable: getOr('optional'),
    getIfUnique: getOr('unique'),
    ifAvailable: ifThere('optional'),
    ifUnique: ifThere('unique'),
    stream,
    orderedStream: () => fetcher.now('all in order') as unknown[],
    [Symbol.iterator]: () => stream().values(),
  };
}

/** For what is no bean, such as the context itself. */
export function providerOfValue(value: unknown): ObjectProvider<unknown> {
  return objectProvider({
    now: (request) => (request.startsWith('all') ? [value] : value),
    later: () => Promise.resolve(value),
  });
}
