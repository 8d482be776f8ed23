import path from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readFileSync } from '../../core/resources/file-system.js';
import { findModuleFile } from '../../reflection/loading/module-import.js';
import type { ProjectPaths } from './project-paths.js';

/** An import, or a `require` in a line that is not indented. Either runs when its module does. */
const RELATIVE_IMPORT =
  /^(?:[ \t]*(?:import|export)\b(?:[^'"`;()]*?\bfrom)?\s*|(?:const|let|var) [^=\n]*= (?:\w+\()?require\()['"](\.\.?\/[^'"]*)['"]/gm;

/** The URLs of the project's modules that one of them has evaluated by being evaluated itself. */
export async function ownImportsOf(url: string, paths: ProjectPaths): Promise<string[]> {
  const file = fileURLToPath(url);
  const text = readFileSync(file, 'utf8');
  const code = /\.[cm]?tsx?$/.test(file) && text.search(RELATIVE_IMPORT) !== -1 ? await withoutTypes(text, file) : text;
  return Array.from(code.matchAll(RELATIVE_IMPORT), ([, specifier = '']) =>
    findModuleFile(path.resolve(path.dirname(file), specifier)),
  )
    .filter((found): found is string => found !== undefined && /\.[cm]?[jt]sx?$/.test(found) && found !== paths.out)
    .map((found) => pathToFileURL(found).href)
    .filter((each) => paths.isOwn(each));
}

/** An import that is used only for types is never run. */
async function withoutTypes(text: string, fileName: string): Promise<string> {
  const { default: ts } = await import('typescript');
  const compilerOptions = { module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.ESNext };
  return ts.transpileModule(text, { fileName, compilerOptions }).outputText;
}
