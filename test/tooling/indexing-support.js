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
  const findings = Array.from(stderr.matchAll(PROBLEM), ([, file, line, code, message]) => ({
    code,
    message,
    file: file && at(file),
    line: line && Number(line),
  }));
  const written = at('META-INF/beanwire.index.json');
  return existsSync(written) ? { index: JSON.parse(readFileSync(written, 'utf8')), findings } : { findings };
}

/** The modules of a project that has nothing wrong with it. */
export async function modulesOf(files, prepare) {
  const { index, findings } = await indexOf(files, prepare);
  if (findings.length > 0) throw new Error(JSON.stringify(findings));
  return index.modules;
}

/** What `a.ts` declares, with this text and these files beside it. */
export async function declarationsOf(text, files) {
  return (await modulesOf({ 'a.ts': text, ...files }))['a.ts'].declarations;
}

/** How each type is recorded, when it is written in `a.ts` after `preamble`. */
export async function typesOf(types, preamble = '', files = {}) {
  const aliases = types.map((type, position) => `type Probe${position} = ${type};`);
  const declarations = await declarationsOf([preamble, ...aliases].join('\n'), files);
  return types.map((_, position) => declarations[`Probe${position}`].type);
}
