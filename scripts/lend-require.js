// An ES bundle of esbuild's has no `require`, and the CommonJS packages in it need one for Node's own modules. Its
// stand-in looks for a global one at each call, so one is lent for as long as such a package takes to load.
const LEND = `function withRequire(load) {
  if ('require' in globalThis) return load();
  globalThis.require = process.getBuiltinModule;
  try {
    return load();
  } finally {
    delete globalThis.require;
  }
}
`;

/** The compiled code of a `.cts` file, with each `require` of a package wrapped. Each package is asked for once. */
export function lendingRequire(code) {
  const names = [];
  const wrapped = code.replace(/\brequire\("[^."][^"]*"\)/g, (call) => {
    names.push(`package${names.length}`);
    return `(${names.at(-1)} ??= withRequire(() => ${call}))`;
  });
  return names.length === 0 ? code : `${wrapped}let ${names.join(', ')};\n${LEND}`;
}
