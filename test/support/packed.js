import { readdirSync } from 'node:fs';
import path from 'node:path';
import { folderWith, REPOSITORY } from './fixtures.js';
import { outputOf, run } from './processes.js';

export const npm = (args, cwd) =>
  outputOf(run('npm', [...args, '--prefer-offline', '--no-audit', '--no-fund'], { cwd }));

let packing;

/** The path of what `npm pack` makes. */
export function tarball() {
  const folder = folderWith({})();
  return (packing ??= npm(['pack', '--pack-destination', folder], REPOSITORY).then(() =>
    path.join(folder, readdirSync(folder)[0]),
  ));
}
