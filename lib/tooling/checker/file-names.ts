import path from 'node:path';

export function isJavaScript(file: string): boolean {
  return /\.(?:[cm]?js|jsx)$/.test(file);
}

/** `styles.d.css.ts` is one too. */
export function isDeclarationFile(file: string): boolean {
  return /\.d\.(?:[cm]?ts|[^./\\]+\.ts)$/.test(file);
}

/** Whether a file belongs to a dependency. The project itself may lie in some node_modules. */
export function isInstalled(file: string, projectFolder: string): boolean {
  return path.relative(projectFolder, file).split(path.sep).includes('node_modules');
}

export function isInside(file: string, folder: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== '..' && !path.isAbsolute(relative);
}

/** A path as the index has it. */
export function indexPath(file: string, root: string): string {
  return path.relative(root, file).replaceAll(path.sep, '/');
}

/** `@scope/name`, of `@scope/name/subpath`. */
export function packageNameOf(specifier: string): string {
  return /^(?:@[^/]+\/)?[^/]+/.exec(specifier)?.[0] ?? specifier;
}

/** The package on DefinitelyTyped that would have the declarations for a specifier. */
export function typesPackageOf(specifier: string): string {
  const name = specifier.startsWith('node:') ? 'node' : packageNameOf(specifier);
  return `@types/${name.replace(/^@([^/]+)\//, '$1__')}`;
}
