import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { readFileSync } from '../../core/resources/file-system.js';
import { resolveModule } from '../../reflection/loading/module-import.js';
import type { ProjectPaths } from './project-paths.js';

/** An import, or a `require` in a line that is not indented. Either runs when its module does. */
const EAGER_IMPORT =
  /^(?:[ \t]*(?:import|export)\b(?:[^'"`;()]*?\bfrom)?\s*|(?:const|let|var) [^=\n]*= (?:\w+\()?require\()['"]([^'"]+)['"]/gm;

/** The URLs of the project's modules that one of them has evaluated by being evaluated itself. */
export async function ownImportsOf(url: string, paths: ProjectPaths): Promise<string[]> {
  const file = fileURLToPath(url);
  const text = readFileSync(file, 'utf8');
  const code = /\.[cm]?tsx?$/.test(file) && text.search(EAGER_IMPORT) !== -1 ? await withoutTypes(text, file) : text;
  const urls: string[] = [];
  for (const [, specifier = ''] of code.matchAll(EAGER_IMPORT)) {
    // An alias or a package of the workspace leads to the project's modules too.
    const found = await resolveModule(specifier, path.dirname(file)).catch(() => undefined);
    if (found && /\.[cm]?[jt]sx?$/.test(found) && paths.isOwn(found) && fileURLToPath(found) !== paths.out)
      urls.push(found);
  }
  return urls;
}

/** An import that is used only for types is never run. */
async function withoutTypes(text: string, fileName: string): Promise<string> {
  const { default: ts } = await import('typescript');
  const compilerOptions = { module: ts.ModuleKind.Preserve, target: ts.ScriptTarget.ESNext };
  return ts.transpileModule(text, { fileName, compilerOptions }).outputText;
}
