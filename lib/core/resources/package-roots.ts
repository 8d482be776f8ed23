import path from 'node:path';
import { readFileSync, realpathSync } from './file-system.js';
import { isFile, statOf } from './resource.js';

interface Manifest {
  name?: unknown;
  version?: unknown;
  type?: unknown;
  dependencies?: object;
  optionalDependencies?: object;
  peerDependencies?: object;
  devDependencies?: object;
}

/**
 * The folders of the npm packages that the application around `folders` depends on, direct ones first.
 * Dependencies of dependencies count where they lead through a package that is itself made for beanwire,
 * which spares a walk of all of node_modules.
 */
export function dependencyRoots(folders: readonly string[]): string[] {
  const applications = new Set(folders.flatMap((folder) => enclosingPackage(folder) ?? []));
  const visited = new Set(applications);
  for (const root of visited) {
    const { dependencies, optionalDependencies, peerDependencies, devDependencies } = readManifest(root);
    const isApplication = applications.has(root);
    const names = {
      ...dependencies,
      ...optionalDependencies,
      ...peerDependencies,
      ...(isApplication && devDependencies),
    };
    if (!isApplication && !('beanwire' in names) && !statOf(path.join(root, 'META-INF'))) continue;
    for (const name of Object.keys(names)) {
      const installed = findInstalled(name, root);
      if (installed !== undefined) visited.add(installed);
    }
  }
  return [...visited];
}

export function enclosingPackage(folder: string): string | undefined {
  return selfAndAncestors(folder).find((candidate) => isFile(path.join(candidate, 'package.json')));
}

/** The real folder is returned because pnpm keeps a package's own dependencies beside that, not beside the link. */
export function findInstalled(name: string, from: string): string | undefined {
  const candidates = [
    ...plugAndPlayFolders(name, from),
    ...selfAndAncestors(from).map((folder) => path.join(folder, 'node_modules', name)),
  ];
  const found = candidates.find((candidate) => isFile(path.join(candidate, 'package.json')));
  return found === undefined ? undefined : realpathSync(found);
}

interface PlugAndPlay {
  findPnpApi?(file: string): { resolveToUnqualified(name: string, issuer: string): string | null } | null;
}

/** Yarn's Plug'n'Play has no node_modules. It says where a package is, and lets `node:fs` read inside its archive. */
function plugAndPlayFolders(name: string, from: string): string[] {
  if (!process.versions.pnp) return [];
  const issuer = path.resolve(from) + path.sep;
  try {
    const yarn = (process.getBuiltinModule('node:module') as PlugAndPlay).findPnpApi?.(issuer);
    const folder = yarn?.resolveToUnqualified(`${name}/`, issuer);
    return folder ? [path.resolve(folder)] : [];
  } catch {
    // The package at `from` does not depend on it.
    return [];
  }
}

export function versionOf(packageFolder: string): string {
  const { version } = readManifest(packageFolder);
  return typeof version === 'string' ? version : '0.0.0';
}

function selfAndAncestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...selfAndAncestors(parent)];
}

export function readManifest(root: string): Manifest {
  try {
    return { ...(JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8').trimStart()) as Manifest) };
  } catch {
    // A manifest that Node itself cannot read has no dependencies that could be imported.
    return {};
  }
}
