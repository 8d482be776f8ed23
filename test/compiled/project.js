import { writeFileSync } from 'node:fs';
import { build } from 'esbuild';
import { beanwire } from '../support/command.js';
import { applicationWith, folderWith } from '../support/fixtures.js';
import { node, outputOf } from '../support/processes.js';

/** A project whose `main.js` starts the compiled wiring with the options in `OPTIONS`, and prints what `show` gives. */
export function projectWith(files, show = "context.getBean('it')") {
  const main = `import { load } from './src/wiring.js';
    load(JSON.parse(process.env.OPTIONS ?? '{}'))
      .then(async (context) => {
        console.log(JSON.stringify(await (${show})));
        await context.close();
      })
      .catch((error) => console.log(JSON.stringify(error.problems?.map(({ code, file, line }) => \`\${code} \${file?.replace(/.*\\//, '')}:\${line}\`) ?? error.stack)));`;
  return applicationWith({ 'main.js': main, ...files });
}

export const compile = (at, more = '', sources = 'beans.xml') =>
  beanwire(at, `compile ${sources} --out src/wiring.js ${more}`.trim());

/** Bundles and minifies `main.js` into a folder that has nothing else but `files`. */
export async function bundle(at, { format = 'esm', files = {} } = {}) {
  const name = format === 'esm' ? 'app.mjs' : 'app.cjs';
  const options = { bundle: true, minify: true, platform: 'node', target: 'node20', write: false, logLevel: 'silent' };
  const { outputFiles, warnings } = await build({ entryPoints: [at('main.js')], format, ...options });
  const alone = folderWith(files);
  writeFileSync(alone(name), outputFiles[0].contents);
  return { file: alone(name), folder: alone(), text: outputFiles[0].text, warnings };
}

/** What a program prints, parsed. It is run from a folder that is neither its own nor the project's. */
export async function printedBy(file, options = {}, variables = {}) {
  const env = { ...process.env, ...variables, OPTIONS: JSON.stringify(options) };
  const running = node([file], { cwd: folderWith({})(), env });
  const { stderr } = await running;
  if (stderr !== '') throw new Error(stderr);
  return JSON.parse(await outputOf(running));
}
