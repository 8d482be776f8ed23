import path from 'node:path';
import { sharedByCopies } from '../core/runtime/copies.js';
import type { WiringData } from './wiring-format.js';

/** The wiring that has put a file at each absolute path. */
const claims = sharedByCopies('wiring-claims.1', () => new Map<string, WiringData>());

/**
 * In one bundle, the wirings of several packages all find themselves in the same folder, and may have files of the same
 * paths. A later one that would then hide another's gets a root of its own below that.
 */
export function claimRoot(data: WiringData, wanted: string): string {
  const files = [
    ...[...data.modules, ...data.beanFiles].map((file) => file.path),
    ...data.embedded.map(([file]) => file),
  ].filter((file) => !/^node:|(^|\/)node_modules\//.test(file));
  const isOfAnother = (root: string, file: string): boolean => {
    const other = claims.get(path.resolve(root, file));
    return other !== undefined && (data.project === undefined || other.project !== data.project);
  };
  let root = wanted;
  // A path that leads out of the root is moved only by a deeper one.
  while (files.some((file) => isOfAnother(root, file))) root = path.join(root, data.project ?? 'wiring');
  for (const file of files) claims.set(path.resolve(root, file), data);
  return root;
}
