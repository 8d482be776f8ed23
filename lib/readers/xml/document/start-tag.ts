import type { SourceText } from '../../../core/places/source.js';
import type { Doctype } from './doctype.js';
import { Attribute, Element } from './element.js';
import type { Entities } from './entities.js';
import { Names, type Name } from './names.js';
import { NamespaceBinding } from './namespace-binding.js';
import { matchAt, NAME } from './syntax-error.js';
import type { SyntaxProblems } from './syntax-problems.js';
import { diagnoseTag } from './tag-diagnosis.js';

/** What stands where a name should. `Names` says whether it is one. */
const WORD = String.raw`[^ \t\n=<>/"']+`;
const TAG_WORD = new RegExp(WORD, 'y');
const TAG_NAME = new RegExp(NAME, 'uy');
/** Its second group is a value that needs no decoding, and its third any other, with the quotes. */
const ATTRIBUTE = new RegExp(
  String.raw`[ \t\n]+(${WORD})[ \t\n]*=[ \t\n]*(?:"([^"<&\n\t]*)"|("[^"<]*"|'[^'<]*'))`,
  'y',
);
const TAG_END = /[ \t\n]*\/?>/y;

/** A value whose closing quote is not typed yet ends with its line, or with the tag. */
const UNCLOSED_ATTRIBUTE = new RegExp(
  String.raw`[ \t\n]+(${WORD})[ \t\n]*=[ \t\n]*["']([^<\n]*?)(?=\/?>|[<\n]|$)`,
  'y',
);
const JUNK = /[ \t\n]*(?:[^ \t\n<>/]+|\/)/y;

/** Reads the start tags of one file into elements, with their attributes decoded and their namespaces bound. */
export class StartTagReader {
  readonly binding = new NamespaceBinding();
  /** Once the file has one, its defaults for attributes apply. */
  doctype: Doctype | undefined;
  readonly #names = new Names();
  /** Those of the tag being read. An array that has grown keeps spare room, so each element gets a copy. */
  readonly #attributes: Attribute[] = [];
  #count = 0;
  #hasQualified = false;
  /** Whether a name occurs twice, or a value may have to be decoded. */
  #needsCleaning = false;

  constructor(
    private readonly file: SourceText,
    private readonly entities: Entities,
    private readonly problems: SyntaxProblems,
  ) {}

  /** Reads the tag whose `<` is at `offset`. Only the element of a tag that closes itself has its `end` yet. */
  read(offset: number, parent: Element | undefined): Element | undefined {
    const name = this.#nameAt(offset + 1);
    if (!name) {
      this.problems.addStructural(offset, "This '<' starts no element.", "For the sign itself, write '&lt;'.");
      return undefined;
    }
    const element = new Element(this.file, name, offset, parent);
    this.#readAttributes(element);
    if (this.#count > 0) element.attributes = this.#attributes.slice(0, this.#count);
    if (this.#needsCleaning) this.#clean(element);
    if (this.doctype) this.#applyDeclarations(element, this.doctype);
    this.binding.bind(element, this.#hasQualified);
    return element;
  }

  /** Reads up to the end of the tag. */
  #readAttributes(element: Element): void {
    const { text } = this.file;
    this.#count = 0;
    this.#hasQualified = this.#needsCleaning = false;
    let position = element.start + 1 + element.tagName.length;
    for (;;) {
      let next = text[position] === '>' || text[position] === '/' ? undefined : this.#attribute(element, position);
      TAG_END.lastIndex = position;
      if (next === undefined && TAG_END.test(text)) break;
      next ??= this.#skipFault(element, position);
      if (next === undefined) {
        const bracket = text.indexOf('<', position);
        element.contentStart = bracket === -1 ? text.length : bracket;
        return;
      }
      position = next;
    }
    element.contentStart = TAG_END.lastIndex;
    if (text[element.contentStart - 2] === '/') element.contentEnd = element.end = element.contentStart;
  }

  #nameAt(offset: number): Name | undefined {
    const { text } = this.file;
    TAG_WORD.lastIndex = offset;
    if (!TAG_WORD.test(text)) return undefined;
    return (
      this.#names.find(text.slice(offset, TAG_WORD.lastIndex)) ??
      this.#names.find(matchAt(TAG_NAME, text, offset)?.[0] ?? '')
    );
  }

  /** Gives the offset behind the attribute that follows, if one does. */
  #attribute(element: Element, position: number): number | undefined {
    const { text } = this.file;
    const match = matchAt(ATTRIBUTE, text, position);
    const name = match && this.#names.find(match[1] ?? '');
    if (!name) return undefined;
    const valueEnd = ATTRIBUTE.lastIndex - 1;
    const plain = match[2];
    const raw = plain ?? match[3]?.slice(1, -1) ?? '';
    this.#add(element, name, raw, text.indexOf(name.name, position), valueEnd);
    if (plain === undefined) this.#needsCleaning = true;
    return valueEnd + 1;
  }

  /** Gives the offset at which the tag may go on, and nothing if it is unfinished. */
  #skipFault(element: Element, position: number): number | undefined {
    const { text } = this.file;
    if (!element.isDamaged) this.problems.addStructural(...diagnoseTag(text, element.tagName, position));
    element.isDamaged = true;
    const [whole = '', word = '', value = ''] = matchAt(UNCLOSED_ATTRIBUTE, text, position) ?? [];
    const name = this.#names.find(word);
    if (!name) return matchAt(JUNK, text, position) ? JUNK.lastIndex : undefined;
    this.#add(element, name, value, text.indexOf(word, position), position + whole.length);
    return position + whole.length;
  }

  #add(element: Element, name: Name, raw: string, start: number, valueEnd: number): void {
    this.#attributes[this.#count++] = new Attribute(element, name, raw, start, valueEnd - raw.length, valueEnd);
    if (name.lastSeenIn === element.start) this.#needsCleaning = true;
    name.lastSeenIn = element.start;
    if (name.prefix !== '' || name.isDeclaration) this.#hasQualified = true;
  }

  /** This waits for the end of the tag, since a missing quote makes a value of what is none. */
  #clean(element: Element): void {
    const seen = new Set<string>();
    element.attributes = element.attributes.filter((attribute) => {
      const { name, start, value, valueStart } = attribute;
      const isRepeated = seen.has(name);
      seen.add(name);
      if (isRepeated)
        this.problems.add(start, `<${element.tagName}> has the attribute '${name}' twice.`, 'Remove one.');
      attribute.value = this.#decode(value, valueStart);
      return !isRepeated;
    });
  }

  #applyDeclarations(element: Element, doctype: Doctype): void {
    for (const [name, { value, isToken, offset }] of doctype.attributes.get(element.tagName) ?? []) {
      let attribute = element.getAttributeNode(name);
      if (!attribute && value !== undefined) {
        attribute = new Attribute(element, this.#names.of(name), this.#decode(value, offset), offset, offset, offset);
        element.attributes = [...element.attributes, attribute];
        this.#hasQualified = true;
      }
      if (attribute && isToken) attribute.value = attribute.value.trim().replace(/ +/g, ' ');
    }
  }

  #decode(raw: string, offset: number): string {
    try {
      return this.entities.decode(raw, offset, true);
    } catch (error) {
      this.problems.absorb(error, false);
      return raw;
    }
  }
}
