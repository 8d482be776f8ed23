import loadXmlParser from '../../../core/runtime/lazy-xml-parser.cjs';
import type { Element } from './element.js';

/** A node as fast-xml-parser gives it with `preserveOrder`: its name is the key to its children. */
type ParsedNode = Partial<Record<string, ParsedNode[]>> & { '#text'?: string };

interface Tags {
  readonly key: string;
  readonly start: string;
  readonly end: string;
  readonly empty: string;
}

// fast-xml-parser refuses names such as `constructor`, so none reaches it bare.
const NAME_GUARD = 'x-';
/** Stands for the next of the texts that are set aside. No well-formed document has this character. */
const SET_ASIDE = '\0';
/** fast-xml-parser collects text one character at a time, which takes some 30 bytes for each. */
const LONGEST_PARSED = 256;

/**
 * What fast-xml-parser is given of a file: the root element with its tags, text and CDATA sections. It lacks what the
 * scanner has already read, such as attributes, and it is well-formed even where the file is not.
 */
export class Outline {
  readonly #pieces: string[] = [];
  readonly #tags = new Map<string, Tags>();
  /** Both in document order. */
  readonly #elements: Element[] = [];
  readonly #setAside: string[] = [];
  #nextElement = 0;
  #nextText = 0;

  addStartTag(element: Element, isEmpty: boolean): void {
    const tags = this.#tagsOf(element);
    this.#pieces.push(isEmpty ? tags.empty : tags.start);
    this.#elements.push(element);
  }

  addEndTag(element: Element): void {
    this.#pieces.push(this.#tagsOf(element).end);
  }

  /** The text is decoded, so it may hold what would be taken for markup or for a line break. */
  addText(text: string): void {
    const isParsed = text.length <= LONGEST_PARSED && !/[<\r\0]/.test(text);
    if (!isParsed) this.#setAside.push(text);
    this.#pieces.push(isParsed ? text : SET_ASIDE);
  }

  addCdata(section: string): void {
    this.#pieces.push(section);
  }

  /** Gives each element the content that fast-xml-parser finds in it, and returns the root. */
  parse(): Element | undefined {
    const { XMLParser } = loadXmlParser();
    const parser = new XMLParser({
      preserveOrder: true,
      cdataPropName: '#cdata',
      ignoreAttributes: true,
      processEntities: false,
      parseTagValue: false,
      trimValues: false,
      jPath: false,
      maxNestedTags: Infinity,
    });
    const text = this.#pieces.join('');
    this.#pieces.length = 0;
    const [root] = (parser.parse(text) as ParsedNode[]).map(this.#nodeOf);
    return typeof root === 'string' ? undefined : root;
  }

  readonly #nodeOf = (node: ParsedNode): string | Element => {
    const element = this.#elements[this.#nextElement];
    const content = element && node[this.#tagsOf(element).key];
    if (!content) return this.#textOf(node);
    this.#nextElement++;
    if (content.length > 0) element.setContent(content.map(this.#nodeOf));
    return element;
  };

  #textOf(node: ParsedNode): string {
    const text = node['#text'];
    if (text === undefined) return node['#cdata']?.[0]?.['#text'] ?? '';
    return text.includes(SET_ASIDE) ? text.replaceAll(SET_ASIDE, () => this.#setAside[this.#nextText++] ?? '') : text;
  }

  #tagsOf({ tagName }: Element): Tags {
    let tags = this.#tags.get(tagName);
    if (tags) return tags;
    const key = NAME_GUARD + tagName;
    this.#tags.set(tagName, (tags = { key, start: `<${key}>`, end: `</${key}>`, empty: `<${key}/>` }));
    return tags;
  }
}
