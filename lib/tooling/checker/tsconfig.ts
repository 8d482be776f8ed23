import path from 'node:path';
import ts from 'typescript';
import { refusal } from '../../core/errors/beans-error.js';
import { displayPath } from '../../core/places/source.js';
import { isFile, statOf } from '../../core/resources/resource.js';
import { isInstalled } from './file-names.js';
import { placeOfDiagnostic, textOfDiagnostic } from './places.js';

/** What one tsconfig.json says. Its paths are absolute. */
export interface Project {
  readonly folder: string;
  /** What `files` and `include` select. */
  readonly inputs: readonly string[];
  readonly options: ts.CompilerOptions;
  readonly outDir: string | undefined;
  readonly rootDir: string | undefined;
}

const MALFORMED_HINT = 'Correct it until `tsc --showConfig` accepts it.';

/** TypeScript's codes for a file that `extends` names and that is not there. */
const MISSING_BASE = [5083, 6053];
/** And for what is no fault here: an option or a value of another version of TypeScript, or a project without files. */
const HARMLESS = [5023, 5025, 6046, 18002, 18003];

/** For a folder without a tsconfig.json. */
export function plainProject(folder: string): Project {
  return { folder, inputs: [], options: {}, outDir: undefined, rootDir: undefined };
}

/**
 * The project of a tsconfig.json, followed by all that it references.
 * @throws BeansError where one cannot be read
 */
export function readProjects(tsconfig: string): Project[] {
  const files = new Set([configAt(path.resolve(tsconfig))]);
  const projects: Project[] = [];
  for (const file of files) {
    const { fileNames, options, projectReferences = [] } = parse(file);
    const folder = path.dirname(file);
    const at = (name: string | undefined): string | undefined => name && path.resolve(folder, name);
    const inputs = fileNames.map((name) => path.resolve(name)).filter((input) => !isInstalled(input, folder));
    const missing = inputs.find((input) => !isFile(input));
    if (missing !== undefined)
      throw refusal('no-such-resource', `There is no ${displayPath(missing)}.`, {
        hint: `Correct the "files" of ${displayPath(file)}.`,
      });
    projects.push({
      folder,
      inputs,
      options,
      outDir: at(options.outDir),
      rootDir: at(options.rootDir) ?? (options.composite ? folder : undefined),
    });
    for (const reference of projectReferences) files.add(configAt(path.resolve(reference.path), file));
  }
  return projects;
}

function configAt(location: string, referrer?: string): string {
  const file = statOf(location)?.isDirectory() ? path.join(location, 'tsconfig.json') : location;
  if (isFile(file)) return file;
  throw refusal('no-such-resource', `There is no ${displayPath(file)}.`, {
    hint: referrer ? `Correct the "references" of ${displayPath(referrer)}.` : 'Name a tsconfig.json, or its folder.',
  });
}

function parse(file: string): ts.ParsedCommandLine {
  const fatal: ts.Diagnostic[] = [];
  const host = {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic: (diagnostic: ts.Diagnostic) => fatal.push(diagnostic),
  };
  const parsed = ts.getParsedCommandLineOfConfigFile(file, undefined, host);
  const diagnostics = parsed ? ts.getConfigFileParsingDiagnostics(parsed) : fatal;
  const fault = diagnostics.find(({ code }) => !HARMLESS.includes(code));
  if (parsed && !fault) return parsed;
  const source = fault && placeOfDiagnostic(fault);
  const reason = fault ? textOfDiagnostic(fault) : '';
  throw MISSING_BASE.includes(fault?.code ?? 0)
    ? refusal('no-such-resource', `${displayPath(file)} extends a file that does not exist: ${reason}`, {
        source,
        hint: 'Correct "extends", or install the package that it names.',
      })
    : refusal('bad-option', `${displayPath(source?.file ?? file)} is malformed: ${reason}`, {
        source,
        hint: MALFORMED_HINT,
      });
}
