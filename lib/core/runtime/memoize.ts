/** Enough for what many beans have in common, and little to keep where they have nothing in common. */
const MOST_RESULTS = 256;

/** Remembers the recent results of a pure function. They are shared, so a caller must not change them. */
export function memoize<K, V>(compute: (key: K) => V): (key: K) => V {
  const results = new Map<K, V>();
  return (key) => {
    const known = results.get(key);
    if (known !== undefined) return known;
    if (results.size === MOST_RESULTS) results.clear();
    const result = compute(key);
    results.set(key, result);
    return result;
  };
}

/** As `memoize`, for two arguments of which the second is usually the same for the first. */
export function memoizePair<A extends object, B, V>(compute: (first: A, second: B) => V): (first: A, second: B) => V {
  const latest = new WeakMap<A, { readonly second: B; readonly result: V }>();
  return (first, second) => {
    const known = latest.get(first);
    if (known && known.second === second) return known.result;
    const result = compute(first, second);
    latest.set(first, { second, result });
    return result;
  };
}
