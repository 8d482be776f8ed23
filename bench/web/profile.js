// Sums a CPU profile up by whose code was running.
const DIST = new URL('../../dist/', import.meta.url).href;

/** The first that fits counts. */
const PARTS = {
  'writing to the socket': ({ functionName, url }) => url === '' && functionName.startsWith('write'),
  AsyncLocalStorage: ({ functionName, url }) =>
    url.endsWith('async_hooks') || functionName === 'executionAsyncResource',
  beanwire: ({ url }) => url.startsWith(DIST),
  packages: ({ url }) => url.includes('/node_modules/'),
  'Node and V8': () => true,
};

/** Each part's share of the samples in which the process was not idle. */
export function sharesOf({ nodes }) {
  const busy = nodes.filter(({ callFrame }) => callFrame.functionName !== '(idle)');
  const total = busy.reduce((sum, { hitCount }) => sum + hitCount, 0);
  const shares = Object.fromEntries(Object.keys(PARTS).map((part) => [part, 0]));
  for (const { callFrame, hitCount } of busy)
    shares[Object.keys(PARTS).find((part) => PARTS[part](callFrame))] += hitCount / total;
  return shares;
}
