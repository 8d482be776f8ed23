import path from 'node:path';
import { sharedByCopies } from '../runtime/copies.js';

// The files of the compiled wiring that the process has loaded. They count as existing, whether or not they are deployed.

const { files, folders } = sharedByCopies('snapshot.1', () => ({
  /** The content is there where it is embedded. Of a module or a bean file, only the name is. */
  files: new Map<string, Buffer | undefined>(),
  folders: new Set<string>(),
}));

/** What is used of the `Stats` of a file. */
export interface FileStatus {
  readonly size: number;
  readonly mtimeMs: number;
  isFile(): boolean;
  isDirectory(): boolean;
}

export function addToSnapshot(file: string, content?: Buffer): void {
  files.set(file, content ?? files.get(file));
  for (let folder = path.dirname(file); !folders.has(folder); folder = path.dirname(folder)) folders.add(folder);
}

export function statusInSnapshot(file: string): FileStatus | undefined {
  const isFile = files.has(file);
  if (!isFile && !folders.has(file)) return undefined;
  return { size: files.get(file)?.length ?? 0, mtimeMs: 0, isFile: () => isFile, isDirectory: () => !isFile };
}

export function embeddedContentOf(file: string): Buffer | undefined {
  const content = files.get(file);
  return content && Buffer.from(content);
}

/** The files that a glob matches, by their paths from the folder. As on the disk, a wildcard matches no leading dot. */
export function globSnapshot(glob: string, folder: string): string[] {
  if (!folders.has(folder)) return [];
  const pattern = new RegExp(`^${glob.replace(/\*\*\/|\*\*|\{[^{}]*,[^{}]*\}|[^\w/]/g, translate)}$`);
  return Array.from(files.keys(), (file) => path.relative(folder, file).replaceAll(path.sep, '/')).filter(
    (name) => pattern.test(name) && !/^\.\.\/|(^|\/)node_modules\//.test(name),
  );
}

function translate(token: string, at: number, glob: string): string {
  const notHidden = at === 0 || glob[at - 1] === '/' ? '(?!\\.)' : '';
  if (token === '**/') return '(?:[^./][^/]*/)*';
  if (token === '**') return `${notHidden}.*`;
  if (token === '*' || token === '?') return `${notHidden}[^/]${token === '*' ? '*' : ''}`;
  if (token.length === 1) return `\\${token}`;
  const choices = token.slice(1, -1).split(',');
  return `(?:${choices.map((choice) => choice.replace(/[^\w/]/g, translate)).join('|')})`;
}
