import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { enclosingPackage, readManifest } from '../../core/resources/package-roots.js';
import { isInside } from '../checker/file-names.js';
import { realFolder } from '../types/module-specifiers.js';

/** Where the compiled module goes, and the root that its paths start from. */
export class ProjectPaths {
  readonly out: string;
  readonly root: string;
  readonly isCommonJs: boolean;
  /** The name of the package, if it has one. */
  readonly name: string | undefined;

  constructor(out: string) {
    const folder = realFolder(path.dirname(path.resolve(out)));
    const holder = enclosingPackage(folder);
    this.out = path.join(folder, path.basename(out));
    this.root = holder ?? (isInside(folder, process.cwd()) ? process.cwd() : folder);
    const { type, name } = readManifest(this.root) as { type?: unknown; name?: unknown };
    this.name = typeof name === 'string' && name !== '' ? name : undefined;
    this.isCommonJs = out.endsWith('.cjs') || (out.endsWith('.js') && type !== 'module');
  }

  get isTypeScript(): boolean {
    return this.out.endsWith('ts');
  }

  /** A module in TypeScript has its declarations in itself. */
  get declarations(): string {
    return this.out.replace(/\.([cm]?)js$/, '.d.$1ts');
  }

  relative(file: string): string {
    return path.relative(this.root, file).replaceAll(path.sep, '/') || '.';
  }

  /** Whether a module is the project's, or a neighbour's in its workspace, and not an installed package's. */
  isOwn(url: string): boolean {
    return url.startsWith('file:') && !this.isInstalled(fileURLToPath(url));
  }

  isInstalled(file: string): boolean {
    const holder = enclosingPackage(file);
    // A linked beanwire lies in no node_modules.
    const isBeanwire = holder !== undefined && readManifest(holder).name === 'beanwire';
    const isLibrary = isBeanwire && (holder !== this.root || isInside(file, path.join(holder, 'dist')));
    return isLibrary || /(^|\/)node_modules\//.test(this.relative(file));
  }
}
