// Wraps each `import()` of the ES build for two hosts in which a plain one goes wrong. A bundler sees only the `import()`.

// tsx turns a required ES module into CommonJS, and `import()` from there would load a second copy of everything. So a
// chunk that finds itself in the cache of `require` gets the others by `require` too. `typeof __filename` is no test:
// webpack takes it to be 'string', also in an ES bundle that has none.
const requiredChunk = (fileName) => `function requiredChunk(name) {
  try {
    if (!__filename.endsWith('${fileName}')) return undefined;
  } catch {
    return undefined;
  }
  const load = process.getBuiltinModule('node:module').createRequire(__filename);
  return __filename in load.cache ? Promise.resolve(name).then(load) : undefined;
}`;

// Jest's ES modules fail with "request for ... is not in cache" when two imports that share a module run side by side.
// So in a sandbox, to which Node's own functions are foreign, each waits for the one before it.
const IMPORT_IN_TURN = `function importInTurn(start) {
  if (process.getBuiltinModule('node:url').pathToFileURL instanceof Function) return start();
  const last = Symbol.for('beanwire.lastImport');
  return (globalThis[last] = Promise.resolve(globalThis[last]).then(start, start));
}`;

export const dynamicImports = {
  name: 'dynamic-imports',
  renderDynamicImport: ({ targetChunk }) =>
    targetChunk
      ? { left: `(requiredChunk('./${targetChunk.fileName}') ?? importInTurn(() => import(`, right: ')))' }
      : { left: 'importInTurn(() => import(', right: '))' },
  renderChunk(code, { fileName }) {
    const functions = [
      ...(code.includes('requiredChunk(') ? [requiredChunk(fileName)] : []),
      ...(code.includes('importInTurn(') ? [IMPORT_IN_TURN] : []),
    ];
    // They are added at the end, so the source map still holds.
    return { code: [code, ...functions].join('\n'), map: null };
  },
};
