import { errorOf, refusal } from '../../../core/errors/beans-error.js';
import { limitExceeded, type Limits } from '../../../core/errors/limits.js';
import type { Source, SourceText } from '../../../core/places/source.js';
import { NAME, syntaxProblem } from './syntax-error.js';

const PREDEFINED = new Map([
  ['lt', '<'],
  ['gt', '>'],
  ['amp', '&'],
  ['quot', '"'],
  ['apos', "'"],
]);

const REFERENCE = new RegExp(String.raw`&(?:#(\d+);|#x([\da-fA-F]+);|(${NAME});)?`, 'gu');
const EXTERNAL = Symbol('external');

/** Decodes the references in one document's text. External entities are never read. */
export class Entities {
  readonly #declared = new Map<string, string | typeof EXTERNAL>();
  readonly #expanded = new Map<string, string>();
  #totalExpansion = 0;

  constructor(
    private readonly file: SourceText,
    private readonly limits: Limits,
  ) {}

  /** An external entity has no `text`. As XML has it, the first declaration of a name counts. */
  declare(name: string, text: string | undefined): void {
    if (!this.#declared.has(name)) this.#declared.set(name, text ?? EXTERNAL);
  }

  /** `offset` is where the raw text starts in the file. In an attribute, each line break or tab becomes a space. */
  decode(raw: string, offset: number, inAttribute: boolean): string {
    return this.#expand(raw, inAttribute, [], (index) => offset + index);
  }

  #expand(raw: string, inAttribute: boolean, trail: readonly string[], placeOf: (index: number) => number): string {
    const text = inAttribute ? raw.replace(/[\n\t]/g, ' ') : raw;
    if (!text.includes('&')) return text;
    let growth = 0;
    return text.replace(REFERENCE, (_, decimal?: string, hex?: string, name?: string, index?: number) => {
      const offset = placeOf(index ?? 0);
      if (name === undefined) return this.#character(decimal ?? (hex && `0x${hex}`), offset);
      const value = PREDEFINED.get(name) ?? this.#entity(name, inAttribute, trail, offset);
      if (!PREDEFINED.has(name)) this.#charge(name, (growth += value.length), value.length, this.file.at(offset));
      return value;
    });
  }

  #charge(name: string, growth: number, length: number, source: Source): void {
    const subject = `Expanding the entity '&${name};'`;
    if (growth > this.limits.valueSize) throw limitExceeded(this.limits, 'valueSize', subject, source);
    this.#totalExpansion += length;
    if (this.#totalExpansion > this.limits.fileSize) throw limitExceeded(this.limits, 'fileSize', subject, source);
  }

  #character(number: string | undefined, offset: number): string {
    if (number === undefined)
      throw this.#refuse(offset, "This '&' starts no entity.", "For the sign itself, write '&amp;'.");
    const code = Number(number);
    const isSurrogate = code >= 0xd800 && code <= 0xdfff;
    const isAllowed =
      code < 0x20 ? [9, 10, 13].includes(code) : code <= 0x10ffff && !isSurrogate && code >> 1 !== 0x7fff;
    if (!isAllowed)
      throw this.#refuse(offset, 'This reference is to a character that XML does not allow.', 'Remove it.');
    return String.fromCodePoint(code);
  }

  #entity(name: string, inAttribute: boolean, trail: readonly string[], offset: number): string {
    const key = `${inAttribute ? '@' : ''}${name}`;
    const known = this.#expanded.get(key);
    if (known !== undefined) return known;
    const text = this.#declared.get(name);
    const source = this.file.at(offset);
    if (text === undefined) {
      const hint = `XML has only &lt; &gt; &amp; &quot; and &apos;. Write the character itself${name === 'nbsp' ? ', or &#160;' : ', or its number'}.`;
      throw this.#refuse(offset, `The entity '&${name};' is not declared.`, hint);
    }
    if (text === EXTERNAL) {
      throw refusal('external-entity', `'&${name};' is an external entity, and those are never read.`, {
        source,
        hint: 'To bring in another file, use <import resource="..."/>.',
      });
    }
    if (text.includes('<'))
      throw this.#refuse(
        offset,
        `The entity '&${name};' holds markup.`,
        'An entity may hold only text. Use <import>, or a parent bean.',
      );
    if (trail.includes(name))
      throw this.#refuse(offset, `The entity '&${name};' contains itself.`, 'Give it plain text.');
    if (trail.length >= this.limits.xmlDepth)
      throw limitExceeded(this.limits, 'xmlDepth', 'The nesting of entities', source);
    const expanded = this.#expand(text, inAttribute, [...trail, name], () => offset);
    this.#expanded.set(key, expanded);
    return expanded;
  }

  #refuse(offset: number, message: string, hint: string): Error {
    return errorOf([syntaxProblem(this.file, offset, message, hint)]);
  }
}
