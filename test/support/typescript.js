import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { REPOSITORY } from './fixtures.js';
import { node, outputOf } from './processes.js';

export const TSX = ['--import', import.meta.resolve('tsx')];

export function configure(at, options = {}) {
  const typeRoots = [path.join(REPOSITORY, 'node_modules/@types')];
  const compilerOptions = {
    target: 'es2022',
    module: 'nodenext',
    strict: true,
    skipLibCheck: true,
    sourceMap: true,
    types: ['node'],
    typeRoots,
    ...options,
  };
  writeFileSync(at('tsconfig.json'), JSON.stringify({ compilerOptions }));
}

/** Type-checks and compiles an application, each file beside its source. */
export function compile(at, options) {
  configure(at, options);
  return outputOf(node([path.join(REPOSITORY, 'node_modules/typescript/bin/tsc')], { cwd: at() }));
}

/** Runs main.ts of an application, and gives what it prints as JSON. */
export async function runWithTsx(at, options) {
  configure(at, options);
  return JSON.parse(await outputOf(node([...TSX, 'main.ts'], { cwd: at() })));
}
