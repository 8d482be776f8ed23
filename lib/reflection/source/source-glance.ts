// Parsing a class costs more than building its bean. For plainly written ones, a look at the text is enough.
// A glance only ever saves the parse: whatever it is unsure of, and every refusal, is left to the parser.
import { prototypeChain, type Producer } from '../../core/objects.js';
import { sourceOf } from './function-source.js';

const CONSTRUCTOR = /\bconstructor\s*\((?:([\w$,\s]*)\))?/g;

/** The parameters of a class's own constructor, if all are bare names and it takes no others. */
export function plainParameterNames(type: Producer): string[] | undefined {
  const source = sourceOf(type);
  if (!source.startsWith('class') || source.includes('arguments')) return undefined;
  const isBase = Object.getPrototypeOf(type) === Function.prototype;
  CONSTRUCTOR.lastIndex = 0;
  const match = CONSTRUCTOR.exec(source);
  if (!match) return isBase && !source.includes('constructor') ? [] : undefined;
  if (match[1] === undefined || CONSTRUCTOR.test(source)) return undefined;
  const names = match[1].match(/[\w$]+/g) ?? [];
  // The engine's own count rules out that the match is in a comment, a string or a nested class.
  return names.length === type.length && (isBase || names.length > 0) ? names : undefined;
}

/** Whether the text is in the source of the class or of a superclass. */
export function mentions(type: Producer, text: string): boolean {
  return prototypeChain(type).some((link) => typeof link === 'function' && sourceOf(link as Producer).includes(text));
}

const BEFORE_FIELD = /(?<=\bthis\.|[{};\n]\s*)/y;
const AFTER_FIELD = /\s*(?:;|=(?![=>])\s*([^;\n}]*))/y;

/** Whether the class has a field of this name, which can take the text if there is one. False may mean unsure. */
export function plainlyTakes(type: Producer, name: string, text: string | undefined): boolean {
  const source = sourceOf(type);
  let found = false;
  for (let at = source.indexOf(name); at !== -1; at = source.indexOf(name, at + name.length)) {
    BEFORE_FIELD.lastIndex = at;
    AFTER_FIELD.lastIndex = at + name.length;
    const match = AFTER_FIELD.exec(source);
    if (!match || !BEFORE_FIELD.test(source)) continue;
    if (text !== undefined && match[1] !== undefined && !suits(match[1].trimEnd(), text)) return false;
    found = true;
  }
  return found;
}

function suits(initialValue: string, text: string): boolean {
  if (/^\d+$/.test(initialValue)) return /^\d{1,15}$/.test(text);
  if (/^(true|false)$/.test(initialValue)) return text === 'true' || text === 'false';
  return /^(null|undefined|'[^']*'|"[^"]*")$/.test(initialValue);
}
