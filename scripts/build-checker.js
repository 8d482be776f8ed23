// The command brings its own TypeScript, since a user's project may have version 5, 7 or none. As a dependency it
// would take 24 MB, with its messages in other languages and the declarations of the DOM.
import { build } from 'esbuild';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import ts from 'typescript';

const HOME = path.dirname(createRequire(import.meta.url).resolve('typescript/package.json'));

/** TypeScript is written for CommonJS. */
const PREAMBLE = `/*! TypeScript ${ts.version}, (c) Microsoft Corporation, under the Apache License 2.0: see typescript.LICENSE.txt */
import { createRequire as requireFrom } from 'node:module';
import { dirname as folderOf } from 'node:path';
import { fileURLToPath as pathOf } from 'node:url';
const require = requireFrom(import.meta.url), __filename = pathOf(import.meta.url), __dirname = folderOf(__filename);`;

/** Comments are most of a library's text, and would have to be read at each run. */
function withoutComments(name) {
  const source = ts.createSourceFile(name, readFileSync(path.join(HOME, 'lib', name), 'utf8'), ts.ScriptTarget.ESNext);
  return ts.createPrinter({ removeComments: true }).printFile(source).replace(/^ +/gm, '');
}

export async function buildChecker(outfile) {
  await build({
    stdin: { contents: "export { default } from 'typescript';", resolveDir: '.' },
    outfile,
    banner: { js: PREAMBLE },
    external: ['source-map-support'],
    legalComments: 'none',
    bundle: true,
    minify: true,
    format: 'esm',
    platform: 'node',
  });
  const beside = (name) => path.join(path.dirname(outfile), name);
  const libraries = readdirSync(path.join(HOME, 'lib')).filter((name) =>
    /^lib\.(es|decorators)(?!.*\.full\.)/.test(name),
  );
  writeFileSync(
    beside('typescript-libraries.json'),
    JSON.stringify(Object.fromEntries(libraries.map((name) => [name, withoutComments(name)]))),
  );
  const notices = ['LICENSE.txt', 'ThirdPartyNoticeText.txt'].map((name) =>
    readFileSync(path.join(HOME, name), 'utf8'),
  );
  writeFileSync(beside('typescript.LICENSE.txt'), notices.join('\n'));
}
