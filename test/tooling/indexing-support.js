import { existsSync, readFileSync } from 'node:fs';
import { beanwire } from '../support/command.js';
import { folderWith } from '../support/fixtures.js';

const PROBLEM = /^(?:(.+):(\d+):\d+ )?\[([a-z-]+)\] (.*)$/gm;

/**
 * Indexes a project of these files. A tsconfig.json is added, unless it is given as `undefined`. `prepare` may change
 * the folder first. Where the project is refused there is no index, and the findings say why.
 */
export async function indexOf(files, prepare) {
  const given = Object.entries({ 'tsconfig.json': '{}', ...files }).filter(([, text]) => text !== undefined);
  const at = folderWith(Object.fromEntries(given));
  prepare?.(at);
  const { stderr } = await beanwire(at, 'index');
  const reported = Array.from(stderr.matchAll(PROBLEM), ([, file, line, code, message]) => ({
    code,
    message,
    file: file && at(file),
    line: line && Number(line),
  }));
  const findings = reported.filter(({ code }) => code !== 'warning');
  const warnings = reported.filter(({ code }) => code === 'warning');
  const written = at('META-INF/beanwire.index.json');
  const index = existsSync(written) ? JSON.parse(readFileSync(written, 'utf8')) : undefined;
  return { index, findings, warnings };
}

/** The modules of a project that has nothing wrong with it. */
export async function modulesOf(files, prepare) {
  const { index, findings } = await indexOf(files, prepare);
  if (findings.length > 0) throw new Error(JSON.stringify(findings));
  return index.modules;
}

/**
 * Gives a function that adds some files to one project, each set in a folder of its own. That in turn gives a function
 * for their modules, as if they had been indexed alone. The checker takes a second to start, so it is run only once.
 */
export function sharedProject(common = {}) {
  const files = { 'package.json': '{ "type": "module" }', ...common };
  let cases = 0;
  let indexing;
  return (own) => {
    const folder = `case-${++cases}/`;
    for (const [name, text] of Object.entries(own)) files[folder + name] = text;
    return async () => {
      const modules = Object.entries(await (indexing ??= modulesOf(files))).filter(([name]) => name.startsWith(folder));
      return JSON.parse(JSON.stringify(Object.fromEntries(modules)).replaceAll(folder, ''));
    };
  };
}

/** The text of a module whose interface `Probe` has a field of each type. */
export function probing(types, preamble = '') {
  return `${preamble}\nexport interface Probe { ${types.map((type, at) => `p${at}: ${type};`).join(' ')} }`;
}

/** How the types of `probing` are recorded, where that module is `a.ts`. */
export function probed(modules) {
  return Object.values(modules['a.ts'].declarations.Probe.fields).map(({ type }) => type);
}
