import path from 'node:path';
import ts from 'typescript';
import { readFileSync } from '../../core/resources/file-system.js';
import { realPath } from '../../reflection/loading/export-origins.js';
import type { ModuleResolver } from './module-resolver.js';

/** The declarations of JavaScript's own classes are shipped as one file, and served from this folder, which does not exist. */
const LIBRARY_FOLDER = '/beanwire-typescript-libraries';

let libraries: Readonly<Record<string, string | undefined>> | undefined;

function libraryText(file: string): string | undefined {
  libraries ??= JSON.parse(readFileSync(new URL('typescript-libraries.json', import.meta.url), 'utf8')) as Record<
    string,
    string
  >;
  // The DOM's are not among them. What Node has of those is in its own declarations.
  return libraries[path.basename(file)] ?? '';
}

/** Serves files from the disk and `virtual` ones. Each is parsed once, for all programs that it is used for. */
export function compilerHostOf(
  root: string,
  resolver: ModuleResolver,
  virtual: ReadonlyMap<string, string>,
): ts.CompilerHost {
  const parsed = new Map<string, ts.SourceFile | undefined>();
  const readFile = (file: string): string | undefined =>
    file.startsWith(LIBRARY_FOLDER) ? libraryText(file) : (virtual.get(path.resolve(file)) ?? ts.sys.readFile(file));
  return {
    readFile,
    fileExists: (file) => virtual.has(path.resolve(file)) || ts.sys.fileExists(file),
    directoryExists: (folder) => ts.sys.directoryExists(folder),
    getDirectories: (folder) => ts.sys.getDirectories(folder),
    realpath: realPath,
    getSourceFile(file, options) {
      if (!parsed.has(file)) {
        const text = readFile(file);
        parsed.set(file, text === undefined ? undefined : ts.createSourceFile(file, text, options));
      }
      return parsed.get(file);
    },
    resolveModuleNameLiterals: (literals, importer, _reference, options, file) =>
      literals.map((literal) => ({
        resolvedModule: resolver.resolve(literal.text, importer, ts.getModeForUsageLocation(file, literal, options)),
      })),
    getDefaultLibFileName: () => `${LIBRARY_FOLDER}/lib.esnext.d.ts`,
    getDefaultLibLocation: () => LIBRARY_FOLDER,
    getCurrentDirectory: () => root,
    getCanonicalFileName: (file) => (ts.sys.useCaseSensitiveFileNames ? file : file.toLowerCase()),
    useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
    getNewLine: () => '\n',
    writeFile: () => undefined,
    jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo,
  };
}
