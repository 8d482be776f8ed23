import { errorOf, refusal } from '../../../core/errors/beans-error.js';
import { limitExceeded, type Limits } from '../../../core/errors/limits.js';
import type { SourceText } from '../../../core/places/source.js';
import type { Entities } from './entities.js';
import { matchAt, NAME, syntaxProblem } from './syntax-error.js';

const LITERAL = `(?:"[^"]*"|'[^']*')`;
const EXTERNAL_ID = String.raw`(?:SYSTEM\s+${LITERAL}|PUBLIC\s+${LITERAL}\s+${LITERAL})`;
const HEAD = new RegExp(String.raw`<!DOCTYPE\s+${NAME}(?:\s+${EXTERNAL_ID})?\s*([[>])`, 'uy');
const ENTITY = new RegExp(String.raw`<!ENTITY\s+(%\s+)?(${NAME})\s+(?:(${LITERAL})|${EXTERNAL_ID}[^<>]*?)\s*>`, 'uy');
const WITHOUT_EFFECT = /\s+|<!--[^]*?-->|<\?[^]*?\?>|<!(?:ELEMENT|NOTATION)\s[^<>]*>/y;
const TAIL = /\]\s*>/y;

const ATTLIST = new RegExp(String.raw`<!ATTLIST\s+(${NAME})((?:[^<>"']|${LITERAL})*)>`, 'uy');
const ATTRIBUTE = new RegExp(
  String.raw`\s+(${NAME})\s+((?:NOTATION\s+)?\([^)]*\)|[A-Z]+)\s+(?:#REQUIRED|#IMPLIED|(?:#FIXED\s+)?(${LITERAL}))`,
  'uy',
);
const PARAMETER = new RegExp(`%(${NAME});`, 'uy');

/** What a document's own DTD says of an attribute. */
export interface DeclaredAttribute {
  /** Its default, as written. */
  readonly value: string | undefined;
  /** Whether it is a name or a choice, whose spaces do not count. */
  readonly isToken: boolean;
  readonly offset: number;
}

/** The declarations inside of a `<!DOCTYPE>`. The DTD that it names is not read. */
export class Doctype {
  /** By element and attribute. */
  readonly attributes = new Map<string, Map<string, DeclaredAttribute>>();
  /** An external one has no text. */
  readonly #parameters = new Map<string, string | undefined>();
  #expansion = 0;

  constructor(
    private readonly file: SourceText,
    private readonly entities: Entities,
    private readonly limits: Limits,
  ) {}

  /** Gives the offset behind it. */
  read(start: number): number {
    const { text } = this.file;
    const head = matchAt(HEAD, text, start);
    if (!head)
      throw this.#refuse(start, 'This document type declaration is malformed.', 'It is not needed: remove it.');
    let offset = start + head[0].length;
    if (head[1] === '>') return offset;
    for (;;) {
      const tail = matchAt(TAIL, text, offset);
      if (tail) return offset + tail[0].length;
      offset = this.#declaration(text, offset, offset, []);
    }
  }

  /** `text` is the file, or the value of the parameter entities in `trail`. `place` is where it stands in the file. */
  #declaration(text: string, offset: number, place: number, trail: readonly string[]): number {
    const [entity, list, parameter, other] = [ENTITY, ATTLIST, PARAMETER, WITHOUT_EFFECT].map((pattern) =>
      matchAt(pattern, text, offset),
    );
    if (entity) this.#entity(entity);
    else if (list) this.#attributeList(list, place);
    else if (parameter) this.#parameter(parameter[1] ?? '', place, trail);
    const match = entity ?? list ?? parameter ?? other;
    if (!match) throw this.#unsupported(place);
    return offset + match[0].length;
  }

  #entity([, isParameter, name = '', literal]: RegExpExecArray): void {
    const value = literal?.slice(1, -1);
    if (isParameter === undefined) this.entities.declare(name, value);
    else if (!this.#parameters.has(name))
      this.#parameters.set(
        name,
        value?.replace(/&#(x?)([\da-f]{1,5});/gi, (_, x: string, digits: string) =>
          String.fromCodePoint(parseInt(digits, x ? 16 : 10) || 0xfffd),
        ),
      );
  }

  #attributeList([, element = '', list = '']: RegExpExecArray, place: number): void {
    const declared = this.attributes.get(element) ?? new Map<string, DeclaredAttribute>();
    this.attributes.set(element, declared);
    let offset = 0;
    for (let match; (match = matchAt(ATTRIBUTE, list, offset)); offset += match[0].length) {
      const [, name = '', type, literal] = match;
      if (!declared.has(name))
        declared.set(name, { value: literal?.slice(1, -1), isToken: type !== 'CDATA', offset: place });
    }
    if (list.slice(offset).trim() !== '') throw this.#unsupported(place);
  }

  #parameter(name: string, place: number, trail: readonly string[]): void {
    const [text, source] = [this.#parameters.get(name), this.file.at(place)];
    if (!this.#parameters.has(name))
      throw this.#refuse(place, `The entity '%${name};' is not declared.`, 'Declare it above.');
    if (text === undefined) {
      throw refusal('external-entity', `'%${name};' is an external entity, and those are never read.`, {
        source,
        hint: 'Declare the entities here, or use <import resource="..."/>.',
      });
    }
    if (trail.includes(name))
      throw this.#refuse(place, `The entity '%${name};' contains itself.`, 'Remove the reference.');
    if (trail.length >= this.limits.xmlDepth)
      throw limitExceeded(this.limits, 'xmlDepth', 'The nesting of entities', source);
    if ((this.#expansion += text.length + 1) > this.limits.valueSize)
      throw limitExceeded(this.limits, 'valueSize', `Expanding the entity '%${name};'`, source);
    for (let offset = 0; offset < text.length;) offset = this.#declaration(text, offset, place, [...trail, name]);
  }

  #unsupported(place: number): Error {
    const hint = 'Inside <!DOCTYPE beans [ ... ]>, declare entities, elements and lists of attributes.';
    return this.#refuse(place, 'This is not a declaration that a bean file can use.', hint);
  }

  #refuse(offset: number, message: string, hint: string): Error {
    return errorOf([syntaxProblem(this.file, offset, message, hint)]);
  }
}
