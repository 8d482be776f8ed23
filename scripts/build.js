// tsc checks the source and writes the declarations. The code is bundled, since loading modules is most of a cold
// start. Rollup keeps all that `index.ts` needs at once in one chunk, where esbuild's splitting makes twenty.
import { transform } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { rollup } from 'rollup';
import { buildChecker } from './build-checker.js';
import { buildCommonJs } from './build-commonjs.js';
import { buildGraphPage } from './build-graph-page.js';
import { lendingRequire } from './lend-require.js';
import { dynamicImports } from './dynamic-imports.js';
import { pruneDeclarations } from './prune-declarations.js';

const SUBPATHS = ['aop', 'task', 'tx', 'web', 'boot', 'compiled', 'testing'].map((name) => [
  name,
  `lib/${name}/index.ts`,
]);
const ENTRIES = { index: 'lib/entry.ts', cli: 'lib/tooling/main.ts', ...Object.fromEntries(SUBPATHS) };
const LAZY_FOLDER = 'lib/core/runtime';
const CHECKER = './typescript.js';
const TYPESCRIPT = { loader: 'ts', target: 'es2022', tsconfigRaw: readFileSync('tsconfig.json', 'utf8') };

const staticImports = new Map();

const typescript = {
  name: 'typescript',
  moduleParsed: ({ id, importedIds }) => void staticImports.set(id, importedIds),
  resolveId(specifier, importer) {
    if (!importer) return path.resolve(specifier);
    // It stays a CommonJS file, whose `require` calls an application's own bundler can follow.
    if (specifier.endsWith('.cjs')) return { id: `./${path.basename(specifier)}`, external: 'absolute' };
    if (specifier === 'typescript') return { id: CHECKER, external: 'absolute' };
    if (!specifier.startsWith('.')) return { id: specifier, external: true };
    const file = path.resolve(path.dirname(importer), specifier.replace(/\.js$/, '.ts'));
    // Our own subpaths and handlers get what a third party's would.
    const entry = path.resolve(ENTRIES.index);
    return file === path.resolve('lib/index.ts') && importer !== entry ? entry : file;
  },
  transform: (code, file) => transform(code, { ...TYPESCRIPT, sourcefile: file, sourcemap: true }),
};

// The sources would be most of a source map's size. Where they are missing rather than blank, Vite warns of each file.
const blankSources = {
  name: 'blank-sources',
  generateBundle(_, files) {
    // c8 needs them.
    if (process.argv.includes('--with-sources')) return;
    for (const file of Object.values(files).filter(({ fileName }) => fileName.endsWith('.map'))) {
      const map = JSON.parse(file.source);
      file.source = JSON.stringify({ ...map, sourcesContent: map.sources.map(() => '') });
    }
  },
};

rmSync('dist', { recursive: true, force: true });
execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], { stdio: 'inherit' });
pruneDeclarations('dist/types');

const bundle = await rollup({
  input: ENTRIES,
  plugins: [typescript, dynamicImports, blankSources],
  // No module is imported for its effects, and a bundler warns of a bare import from a package that says so.
  treeshake: { moduleSideEffects: false },
  onwarn(warning) {
    // An inner bean is read by the code that reads its owner.
    if (warning.code !== 'CIRCULAR_DEPENDENCY') throw new Error(warning.message);
  },
  makeAbsoluteExternalsRelative: false,
  preserveEntrySignatures: 'strict',
});
const neededAtOnce = new Set([path.resolve(ENTRIES.index)]);
for (const id of neededAtOnce)
  for (const next of staticImports.get(id)) if (staticImports.has(next)) neededAtOnce.add(next);
await bundle.write({
  dir: 'dist',
  sourcemap: true,
  hoistTransitiveImports: false,
  minifyInternalExports: false,
  generatedCode: 'es2015',
  banner: ({ isEntry, name }) => (isEntry && name === 'cli' ? '#!/usr/bin/env node' : ''),
  manualChunks: (id) => (neededAtOnce.has(id) ? 'container' : undefined),
  chunkFileNames: ({ name }) => `${name === 'index' ? 'chunk' : name}-[hash].js`,
});
for (const name of readdirSync(LAZY_FOLDER).filter((each) => each.endsWith('.cts'))) {
  const { code } = await transform(readFileSync(path.join(LAZY_FOLDER, name), 'utf8'), TYPESCRIPT);
  writeFileSync(path.join('dist', name.replace(/ts$/, 'js')), lendingRequire(code));
}
await buildCommonJs(ENTRIES, typescript, bundle.cache);
chmodSync('dist/cli.js', 0o755);
await buildGraphPage('dist/graph-page.html');
await buildChecker(path.join('dist', CHECKER));
