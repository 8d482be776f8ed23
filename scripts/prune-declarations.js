// tsc writes a declaration file for every module. No user can reach most of them, and each takes a block of the disk.
import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

/** Deletes what `folder` holds beyond the declarations that the package's exports import, directly or not. */
export function pruneDeclarations(folder) {
  const { exports } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = Object.values(exports).flatMap(({ types }) => types?.default ?? []);
  const program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, noLib: true, types: [] });
  const reached = program.getSourceFiles().map(({ fileName }) => path.resolve(fileName));
  const isNeeded = (place) => reached.some((file) => file === place || file.startsWith(place + path.sep));
  for (const name of readdirSync(folder, { recursive: true })) {
    const place = path.resolve(folder, name);
    if (!isNeeded(place)) rmSync(place, { recursive: true, force: true });
  }
}
