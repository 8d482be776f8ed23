// Parsing a class costs more than building its bean. So the top of a plainly written class is matched against a small
// grammar, in which text can mean only one thing. Whatever that does not cover is left to the parser.
import type { Producer } from '../../core/runtime/objects.js';
import { sourceOf } from './function-source.js';

const GAP = String.raw`(?:\s|//.*[\r\n]|/\*(?:[^*]|\*(?!/))*\*/)*`;
const STRING = String.raw`'[^'\\\n]*'|"[^"\\\n]*"`;
/** With no slash, backtick or open brace in it, its end is the next semicolon or brace outside of a string. */
const INITIAL_VALUE = String.raw`(?:[^;'"\x60/{}]|\{\}|${STRING})+`;
/** A minifier leaves out the last semicolon of a block. */
const END = String.raw`(?:;|(?=\}))`;

const HEADING = /class(?:\s+[\w$]+)?(?:\s+extends\s+[\w$.]+)?\s*\{/y;
const FIELD = new RegExp(String.raw`${GAP}(static\s+)?(#?[\w$]+)\s*(?:=(${INITIAL_VALUE}))?${END}`, 'y');
const CONSTRUCTOR = new RegExp(String.raw`${GAP}constructor\s*\(([\w$,\s]*)\)\s*\{`, 'y');
const ASSIGNMENT = new RegExp(String.raw`${GAP}this\.(#?[\w$]+)\s*=(?!=)(${INITIAL_VALUE})${END}`, 'y');
const PLAIN_VALUE = new RegExp(String.raw`^(?:null|\d+|true|false|![01]|${STRING})$`);

interface Field {
  readonly name: string;
  /** The source of its initial value. */
  readonly value: string;
}

/** The fields that come first in a class, then the parameters of its constructor, then what that assigns first. */
interface Top {
  readonly fields: readonly Field[];
  readonly parameters: string | undefined;
  /** Where the rest of the class starts. */
  readonly end: number;
}

let latest: { readonly source: string; readonly top: Top | undefined } | undefined;

/** A class is asked about its constructor and then about each property. */
function topOf(source: string): Top | undefined {
  if (latest?.source !== source) latest = { source, top: readTop(source) };
  return latest.top;
}

function readTop(source: string): Top | undefined {
  let end = 0;
  const next = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = end;
    const match = pattern.exec(source);
    if (match) end = pattern.lastIndex;
    return match;
  };
  if (!next(HEADING)) return undefined;
  const fields: Field[] = [];
  for (let match = next(FIELD); match; match = next(FIELD))
    if (!match[1]) fields.push({ name: match[2] ?? '', value: match[3]?.trim() ?? 'null' });
  const parameters = next(CONSTRUCTOR)?.[1];
  if (parameters !== undefined)
    for (let match = next(ASSIGNMENT); match; match = next(ASSIGNMENT))
      fields.push({ name: match[1] ?? '', value: match[2]?.trim() ?? '' });
  return { fields, parameters, end };
}

/** The parameters of a class's own constructor, if all are bare names and it takes no others. */
export function plainParameterNames(type: Producer): string[] | undefined {
  const source = sourceOf(type);
  // An escape can spell any word.
  if (!source.startsWith('class') || source.includes('arguments') || source.includes('\\u')) return undefined;
  if (!source.includes('constructor'))
    return Object.getPrototypeOf(type) === Function.prototype && !source.includes('\\') ? [] : undefined;
  const parameters = topOf(source)?.parameters;
  return parameters === undefined ? undefined : (parameters.match(/[\w$]+/g) ?? []);
}

/** What a field starts as. */
export type InitialKind = 'string' | 'number' | 'boolean' | 'null';

/** The kind of a field's initial value, if that is a plain literal, or `null`, and nothing can give it another. */
export function plainInitialKind(type: Producer, name: string): InitialKind | undefined {
  const source = sourceOf(type);
  const top = Object.getPrototypeOf(type) === Function.prototype ? topOf(source) : undefined;
  const field = top?.fields.find((each) => each.name === name);
  if (!top || !field || !PLAIN_VALUE.test(field.value) || source.includes('\\')) return undefined;
  const isElsewhere = top.fields.some(
    (other) =>
      other !== field && (other.name === name || (other.value.includes(name) && !PLAIN_VALUE.test(other.value))),
  );
  return isElsewhere || !isOnlyRead(source, name, top.end) ? undefined : kindOf(field.value);
}

function kindOf(literal: string): InitialKind {
  if (literal === 'null') return 'null';
  if (/^['"]/.test(literal)) return 'string';
  return /^\d/.test(literal) ? 'number' : 'boolean';
}

const END_OF_BODY = new RegExp(String.raw`${GAP}\}`, 'y');
/** Any use of `this` but to read or assign a field, and whatever else could add a member unseen. */
const UNSEEN_EFFECT = /\bthis\b(?!\.#?[\w$]+\s*[=;,)])|\b(?:super|eval)\b|\]\s*[=;]|\\/;

/** Whether a class has no superclass, only assigns fields as it is constructed, and mentions none of these names. */
export function isPlainlyConstructed(type: Producer, absent: readonly string[]): boolean {
  const source = sourceOf(type);
  const top = Object.getPrototypeOf(type) === Function.prototype ? topOf(source) : undefined;
  if (!top || UNSEEN_EFFECT.test(source) || absent.some((name) => source.includes(name))) return false;
  if (top.parameters === undefined) return !source.includes('constructor');
  END_OF_BODY.lastIndex = top.end;
  return END_OF_BODY.test(source) && !source.slice(0, top.end).includes('return');
}

const READ = /\s*(?:[;,)\]}.?:]|===?|!==?|[-+*<>%]\s)/y;

/** Whether the name is only ever read as a member from here on, and so is neither assigned nor declared again. */
function isOnlyRead(source: string, name: string, start: number): boolean {
  for (let at = source.indexOf(name, start); at !== -1; at = source.indexOf(name, at + name.length)) {
    READ.lastIndex = at + name.length;
    const isInLongerName = /[\w$]/.test(source.charAt(at - 1) + source.charAt(at + name.length));
    if (!isInLongerName && !(source.endsWith('this.', at) && READ.test(source))) return false;
  }
  return true;
}
