// A package may have one build for `import` and another for `require`, each with classes of its own. Which of them the
// program uses is told by what it has loaded so far: the `type` of a package.json says nothing of a main.mjs.
import path from 'node:path';
import { enclosingPackage, readManifest } from '../../../core/resources/package-roots.js';
import { realPath } from '../export-origins.js';
import { requiredFile, requireIn } from './commonjs.js';

const INSTALLED = /[/\\]node_modules[/\\]/;

const packageRoots = new Map<string, string>();

function packageRootOf(folder: string): string {
  let root = packageRoots.get(folder);
  if (root === undefined) packageRoots.set(folder, (root = realPath(enclosingPackage(folder) ?? folder)));
  return root;
}

/** Whether the program that `folder` belongs to has used `require` for beanwire, or for the file `wanted`. */
export function programUsesRequire(folder: string, wanted: string): boolean {
  const load = requireIn(folder);
  const root = packageRootOf(folder) + path.sep;
  // An installed package, such as a starter, serves the application and has to agree with that.
  const isOwn = (file: string): boolean =>
    (file.startsWith(root) && !INSTALLED.test(file.slice(root.length - 1))) ||
    (INSTALLED.test(root) && !INSTALLED.test(file));

  const entry = entryFile();
  if (entry !== undefined && isOwn(entry) && !(entry in load.cache)) return false;
  const required = Object.keys(load.cache)
    .filter(isOwn)
    .flatMap((file) => load.cache[file]?.children.map(({ filename }) => filename) ?? []);
  if (required.length === 0) return false;
  const beanwire = requiredFile('beanwire', load);
  const isBeanwire = (file: string): boolean => beanwire !== undefined && path.dirname(file) === path.dirname(beanwire);
  return required.some((file) => file === wanted || isBeanwire(file));
}

let started: { readonly file: string | undefined } | undefined;

function entryFile(): string | undefined {
  return (started ??= { file: process.argv[1] && requiredFile(process.argv[1], requireIn(process.cwd())) }).file;
}

/** Whether its extension or its package.json makes a file an ES module. */
export function isEsModuleFile(file: string): boolean {
  if (/\.[cm][jt]s$/.test(file)) return /\.m[jt]s$/.test(file);
  return readManifest(packageRootOf(path.dirname(file))).type === 'module';
}
