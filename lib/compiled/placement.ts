import path from 'node:path';
import { enclosingPackage } from '../core/resources/package-roots.js';
import { isFile } from '../core/resources/resource.js';
import { realPath } from '../reflection/loading/export-origins.js';
import type { WiringData } from './wiring-format.js';

/** Where compiled wiring finds itself running. */
export interface Placement {
  /** The folder that its paths start from. */
  readonly root: string;
  /** Further classpath roots, for files that are deployed with it. */
  readonly nearby: readonly string[];
  /** `moved` is where a compiler has written it, with the project's other modules. */
  readonly kind: 'in place' | 'moved' | 'bundled';
}

/** `running` is the file that has the module's code now, and `library` the one that has beanwire's. */
export function placementOf(data: WiringData, running: string | undefined, library: string | undefined): Placement {
  const cwd = process.cwd();
  if (running === undefined || !path.isAbsolute(running)) return { root: cwd, nearby: [], kind: 'bundled' };
  const folder = realPath(path.dirname(running));
  const isBundled = running === library || path.parse(running).name !== path.parse(data.path).name;
  const home = path.resolve(folder, path.relative(path.dirname(data.path), '.'));
  if (!isBundled && path.dirname(path.resolve(home, data.path)) === folder)
    return { root: home, nearby: [cwd], kind: 'in place' };

  const around = enclosingPackage(folder) ?? folder;
  const candidates = [...new Set(isBundled ? [folder, around, cwd] : [around, folder, cwd])];
  const root = candidates.find((each) => data.external.some((file) => isFile(path.resolve(each, file))));
  return { root: root ?? candidates[0] ?? cwd, nearby: candidates, kind: isBundled ? 'bundled' : 'moved' };
}
