// Builds a fixture as an application that ships as a bundle is built: `beanwire compile`, and then esbuild.
import { buildSync } from 'esbuild';
import { execFileSync } from 'node:child_process';
import { mkdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const BEANWIRE = fileURLToPath(new URL('..', import.meta.url));

const MAIN = `import { load } from './wiring.js';
export const context = await load();
`;

/** Writes `bundle.mjs` into the fixture's folder, and gives its size in bytes. */
export function writeBundle(folder) {
  const inFolder = (name) => path.join(folder, name);
  writeFileSync(inFolder('package.json'), JSON.stringify({ type: 'module' }));
  writeFileSync(inFolder('main.js'), MAIN);
  mkdirSync(inFolder('node_modules'));
  symlinkSync(BEANWIRE, inFolder('node_modules/beanwire'), 'junction');

  const command = path.join(BEANWIRE, 'dist/cli.js');
  execFileSync(process.execPath, [command, 'compile', 'beans.xml', '--out', 'wiring.js'], { cwd: folder });
  const outfile = inFolder('bundle.mjs');
  buildSync({
    entryPoints: [inFolder('main.js')],
    outfile,
    bundle: true,
    minify: true,
    platform: 'node',
    format: 'esm',
  });
  return statSync(outfile).size;
}
