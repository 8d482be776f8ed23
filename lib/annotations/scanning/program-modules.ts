// Importing the module that awaits the context would wait for ever, and importing a command would run it.
// Whether a module is one of those has to be told from its text.
import path from 'node:path';
import { findModuleFile } from '../../reflection/loading/module-import.js';
import { readFileSync, realpathSync } from '../../core/resources/file-system.js';

/** An `await` in a line that is not indented and opens no function. */
const TOP_LEVEL_AWAIT = /^(?![\s/*])(?:(?!=>|\basync\b).)*?\bawait\b(.*)/gm;
const STARTS_CONTEXT = /(\b(loadContext|runApplication)|ApplicationContext)\b.*\(/;
const RELATIVE_IMPORT = /^(?:import|export)\b(?!\s+type\b)(?:[^'"`;]*?\bfrom)?\s*['"](\.\.?\/[^'"]*)['"]/gm;

interface Outline {
  readonly text: string;
  readonly awaitsStart: boolean;
  readonly imports: readonly string[];
}

/** Tells the modules that one scan must not import. */
export class ProgramModules {
  readonly #outlines = new Map<string, Outline>();
  readonly #harmless = new Set<string>();

  textOf(file: string): string {
    return this.#outlineOf(file).text;
  }

  /** The module itself if it starts a program, or else one that it imports, however indirectly, and that awaits a start. */
  programBehind(file: string): string | undefined {
    const { text } = this.#outlineOf(file);
    const entry = findModuleFile(process.argv[1] ?? '');
    if (text.startsWith('#!') || (entry !== undefined && realpathSync(entry) === realpathSync(file))) return file;
    // With nothing exported, it has no component to lose.
    if (!/\bexports?\b/.test(text) && text.search(TOP_LEVEL_AWAIT) !== -1) return file;
    const reached = new Set([file]);
    for (const module of reached) {
      const { awaitsStart, imports } = this.#outlineOf(module);
      if (awaitsStart) return module;
      for (const imported of imports) if (!this.#harmless.has(imported)) reached.add(imported);
    }
    for (const module of reached) this.#harmless.add(module);
    return undefined;
  }

  #outlineOf(file: string): Outline {
    let outline = this.#outlines.get(file);
    if (!outline) this.#outlines.set(file, (outline = readOutline(file)));
    return outline;
  }
}

function readOutline(file: string): Outline {
  const text = readFileSync(file, 'utf8');
  const refreshesContext = (awaited: string): boolean =>
    awaited.includes('.refresh(') && /ApplicationContext\(/.test(text);
  return {
    text,
    awaitsStart: [...text.matchAll(TOP_LEVEL_AWAIT)].some(
      ([, awaited = '']) => STARTS_CONTEXT.test(awaited) || refreshesContext(awaited),
    ),
    imports: [...text.matchAll(RELATIVE_IMPORT)].flatMap(
      ([, specifier = '']) => findModuleFile(path.resolve(path.dirname(file), specifier)) ?? [],
    ),
  };
}
