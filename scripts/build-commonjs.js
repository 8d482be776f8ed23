// The build for a `require` that cannot load ES modules: that of Jest, and of Yarn's Plug'n'Play. Node's own `require`
// and bundlers are led to the ES modules by the conditions `module-sync` and `module`.
// It is one file, since a part that was loaded later would belong to another copy after `jest.resetModules()`.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { rollup } from 'rollup';

const ALL_ENTRIES = '\0all-entries';
const BUNDLE = 'commonjs.cjs';

/** Writes what the `require` conditions of package.json name. `entries` gives the source file for each of their names. */
export async function buildCommonJs(entries, typescript, cache) {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const targets = Object.values(exports)
    .filter((target) => target.require)
    .map((target) => ({ ...target, name: path.basename(target.require, '.cjs') }));
  await writeBundle(
    targets.map(({ name }) => `export * as ${name} from ${JSON.stringify(path.resolve(entries[name]))};`).join('\n'),
    typescript,
    cache,
  );
  for (const { name, require, types } of targets) {
    const marked = "Object.defineProperty(exports, '__esModule', { value: true })";
    writeFileSync(require, `'use strict';\nObject.assign(${marked}, require('./${BUNDLE}').${name});\n`);
    writeFileSync(
      types.require,
      '// @ts-ignore: both formats share their declarations, which "module": "node16" would refuse.\n' +
        `export * from './${path.posix.relative('dist', types.default).replace(/\.d\.ts$/, '.js')}';\n`,
    );
  }
}

async function writeBundle(source, typescript, cache) {
  const allEntries = {
    name: 'all-entries',
    resolveId: (specifier, importer) => (specifier === ALL_ENTRIES || importer === ALL_ENTRIES ? specifier : null),
    load: (id) => (id === ALL_ENTRIES ? source : null),
    // Jest has no `import()` unless it is started with a flag.
    renderDynamicImport: ({ targetModuleId }) =>
      targetModuleId?.startsWith('node:') ? { left: 'Promise.resolve().then(() => require(', right: '))' } : null,
  };
  const bundle = await rollup({
    input: ALL_ENTRIES,
    plugins: [allEntries, typescript],
    cache,
    onwarn(warning) {
      if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message);
    },
    makeAbsoluteExternalsRelative: false,
  });
  await bundle.write({
    file: path.join('dist', BUNDLE),
    format: 'cjs',
    inlineDynamicImports: true,
    generatedCode: 'es2015',
  });
}
