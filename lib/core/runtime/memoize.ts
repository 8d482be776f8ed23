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
