// The package does not export the steps of reading, so these tests bundle them from the source.
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { folderWith, Holder, link, recorder, REPOSITORY } from '../support/fixtures.js';

const MODULES = [
  'core/errors/problem-list',
  'core/places/source',
  'readers/reader-host',
  'readers/reading',
  'readers/properties/prepare-properties',
  'readers/properties/read-properties-document',
  'readers/xml/document-element',
  'readers/xml/document/parse-document',
  'readers/xml/prepare-xml',
  'readers/xml/read-document',
];

const at = folderWith({});
link(path.join(REPOSITORY, 'node_modules'), at('node_modules'));
buildSync({
  stdin: {
    contents: ['index', ...MODULES].map((name) => `export * from './${name}.ts';`).join('\n'),
    resolveDir: path.join(REPOSITORY, 'lib'),
  },
  banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  target: 'es2022',
  outfile: at('steps.mjs'),
});

export const steps = await import(pathToFileURL(at('steps.mjs')));

/** A new context, and a pass of reading into it. `problems()` lists what that has found, as `code@line:column`. */
export async function startReading(options) {
  const logger = recorder();
  const context = new steps.GenericApplicationContext({ logger, classes: { Holder }, ...options });
  const host = steps.hostOf(context);
  await host.beforeReading(undefined);
  const reading = new steps.Reading(host, new steps.ProblemList());
  const problems = () =>
    reading.problems.size === 0
      ? []
      : reading.problems.toError().problems.map(({ code, line, column }) => `${code}@${line}:${column}`);
  return { context, reading, problems, warnings: logger.warnings };
}

export function rootOf(document) {
  return steps.DocumentElement.rootOf(document, new steps.SourceLines('beans.xml', document.lineLengths));
}
