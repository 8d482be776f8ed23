/**
 * tsx turns a required ES module into CommonJS, and `import()` from there would load a second copy of everything. So
 * a chunk that finds itself in the cache of `require` gets the others by `require` too. Vitest and bundlers also
 * define `require` and `__filename`, but fail that test, and see only the `import()`.
 */
export const oneCopy = {
  name: 'one-copy',
  renderDynamicImport: ({ targetChunk }) =>
    targetChunk && { left: `(requiredChunk('./${targetChunk.fileName}') ?? import(`, right: '))' },
  outro: ({ dynamicImports, fileName }) =>
    dynamicImports.length === 0
      ? ''
      : `function requiredChunk(name) {
  // webpack takes \`typeof __filename\` to be 'string', also in an ES bundle that has none.
  try {
    if (!__filename.endsWith('${fileName}')) return undefined;
  } catch {
    return undefined;
  }
  const load = process.getBuiltinModule('node:module').createRequire(__filename);
  return __filename in load.cache ? Promise.resolve(name).then(load) : undefined;
}`,
};
