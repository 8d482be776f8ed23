import path from 'node:path';

export function isTypeScript(file: string): boolean {
  return /\.(?:[cm]?ts|tsx)$/.test(file);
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
