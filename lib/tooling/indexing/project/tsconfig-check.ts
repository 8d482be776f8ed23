import { messageOf, refusal } from '../../../core/errors/beans-error.js';
import { isPlainObject } from '../../../core/objects.js';
import { readFileSync } from '../../../core/resources/file-system.js';
import { displayPath, SourceText } from '../../../core/source.js';

export const MALFORMED_HINT = 'Correct it until `tsc --showConfig` accepts it.';

const STRING_OR_COMMENT = /("(?:[^"\\\n]|\\.)*")|\/\/.*|\/\*[^]*?\*\//g;
const STRING_OR_LAST_COMMA = /("(?:[^"\\\n]|\\.)*")|,(?=\s*[}\]])/g;

type Shape = readonly [description: string, fits: (value: unknown) => boolean];

const isText = (value: unknown): boolean => typeof value === 'string';
const isTexts = (value: unknown): boolean => Array.isArray(value) && value.every(isText);
const isReference = (value: unknown): boolean => isPlainObject(value) && isText(value.path);

const PATH: Shape = ['a path', isText];
const LIST: Shape = ['a list of strings', isTexts];
const SETTINGS: Record<string, Shape> = {
  compilerOptions: ['an object', isPlainObject],
  extends: ['a path or a list of paths', (value) => isText(value) || isTexts(value)],
  files: LIST,
  include: LIST,
  exclude: LIST,
  references: ['a list of { "path": ... }', (value) => Array.isArray(value) && value.every(isReference)],
};
const COMPILER_OPTIONS: Record<string, Shape> = {
  baseUrl: PATH,
  outDir: PATH,
  rootDir: PATH,
  rootDirs: LIST,
  customConditions: LIST,
  paths: ['an object of lists of paths', (value) => isPlainObject(value) && Object.values(value).every(isTexts)],
};

/** get-tsconfig skips what it cannot read in a file, which would give the index of some other project. */
export function checkTsconfig(file: string): void {
  const config = parseJson(file, withoutExtras(read(file)));
  const fault = isPlainObject(config)
    ? (misfit(config, SETTINGS) ?? misfit(config.compilerOptions, COMPILER_OPTIONS))
    : 'it must hold an object.';
  if (fault) throw refusal('bad-option', `${displayPath(file)} is malformed: ${fault}`, { hint: MALFORMED_HINT });
}

function read(file: string): string {
  try {
    return readFileSync(file, 'utf8').replace(/^\uFEFF/, '');
  } catch (error) {
    throw refusal('no-such-resource', `${displayPath(file)} cannot be read: ${messageOf(error)}`, {
      hint: 'Check who may read the file.',
    });
  }
}

/** Comments and trailing commas become spaces, so that everything else keeps its place. */
function withoutExtras(text: string): string {
  const blank = (match: string, string: string | undefined): string => string ?? match.replace(/[^\n]/g, ' ');
  return text.replace(STRING_OR_COMMENT, blank).replace(STRING_OR_LAST_COMMA, blank);
}

function parseJson(file: string, text: string): unknown {
  try {
    return JSON.parse(text.trim() === '' ? '{}' : text);
  } catch (error) {
    const [, reason = messageOf(error), offset] = /^(.*?)(?: in JSON)? at position (\d+)/.exec(messageOf(error)) ?? [];
    throw refusal('bad-option', `${displayPath(file)} is malformed: ${reason.replace(/\s+/g, ' ')}.`, {
      source: offset === undefined ? undefined : new SourceText(file, text).at(Number(offset)),
      hint: MALFORMED_HINT,
    });
  }
}

function misfit(settings: unknown, shapes: Record<string, Shape>): string | undefined {
  if (!isPlainObject(settings)) return undefined;
  for (const [name, [description, fits]] of Object.entries(shapes)) {
    // `null` takes back an inherited setting.
    const value = settings[name];
    if (value !== undefined && value !== null && !fits(value)) return `"${name}" must be ${description}.`;
  }
  return undefined;
}
