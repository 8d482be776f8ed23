import { kebabCase } from '../core/text/words.js';

// The ways in which one key can be spelt, and the lists that keys form.

/** The names that a variable for a key may have: `db.pool-size` and `db.poolSize` also find `DB_POOL_SIZE`. */
export function variableNames(key: string): string[] {
  const spellings = [key, key.replaceAll('.', '_'), key.replaceAll('-', '_'), key.replace(/[.-]/g, '_')];
  const relaxed = [kebabCase(key), key.replaceAll('-', '')].map((name) =>
    name.replace(/\]/g, '').replace(/[.[-]/g, '_'),
  );
  // Spring Boot also closes an index with an underscore: APP_KEYS_0_.
  const closed = key.endsWith(']') ? relaxed.map((name) => `${name}_`) : [];
  return [...spellings, ...[...spellings, ...relaxed, ...closed].map((name) => name.toUpperCase())];
}

/** `pool.max-size`, `pool.maxSize` and `pool.max_size` are the same in this form. What stands in brackets is kept. */
export function relaxedKey(key: string): string {
  return key.replace(/\[[^\]]*\]|[^[]+/g, (part) =>
    part.startsWith('[') ? part : part.toLowerCase().replace(/[-_]/g, ''),
  );
}

/** `PORT` means a variable, and so is not another spelling of the key `port`. */
export function isVariableName(key: string): boolean {
  return /^[A-Z][A-Z\d_]*$/.test(key);
}

/** The lists that a key lies in, the outermost first: `a` and `a[0].b` for `a[0].b[1]`. */
export function listsAround(key: string): string[] {
  return key.includes('[') ? Array.from(key.matchAll(/\[\d+\]/g), ({ index }) => key.slice(0, index)) : [];
}

/** The lists whose first item is among some variables: `APP_KEYS` for `APP_KEYS_0` and for `APP_KEYS_0_HOST`. */
export function listsAmongVariables(names: Iterable<string>): Set<string> {
  const lists = new Set<string>();
  for (const name of names)
    for (const { index } of name.includes('0') ? name.matchAll(/_0(?=_|$)|\[0\]/g) : [])
      lists.add(name.slice(0, index));
  return lists;
}
