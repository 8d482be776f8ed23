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
 * What fast-xml-parser is given of a file: the tags, text and CDATA sections in the root element. It lacks what the
 * scanner has already read, such as attributes, and it is well-formed even where the file is not.
 *
 * Without their attributes most beans look alike. So the outline is cut into parts, one for each child of the root,
 * and parts that are equal are parsed once.
 */
export class Outline {
  /** Each distinct part, with its position among those. */
  readonly #distinct = new Map<string, number>();
  /** These three are in document order. */
  readonly #parts: number[] = [];
  readonly #elements: Element[] = [];
  readonly #setAside: string[] = [];
  readonly #tags = new Map<string, Tags>();
  #part = '';
  #nextElement = 0;
  #nextText = 0;

  addStartTag(element: Element, isEmpty: boolean): void {
    this.#elements.push(element);
    if (!element.parent) return;
    const tags = this.#tagsOf(element);
    this.#part += isEmpty ? tags.empty : tags.start;
    if (isEmpty && !element.parent.parent) this.#endPart();
  }

  addEndTag(element: Element): void {
    if (element.parent) this.#part += this.#tagsOf(element).end;
    if (!element.parent?.parent) this.#endPart();
  }

  /** The text is decoded, so it may hold what would be taken for markup or for a line break. */
  addText(text: string): void {
    const isParsed = text.length <= LONGEST_PARSED && !/[<\r\0]/.test(text);
    if (!isParsed) this.#setAside.push(text);
    this.#part += isParsed ? text : SET_ASIDE;
  }

  addCdata(section: string): void {
    this.#part += section;
  }

  /** Gives each element the content that fast-xml-parser finds in it, and returns the root. */
  parse(): Element | undefined {
    const root = this.#elements[this.#nextElement++];
    if (!root) return undefined;
    const { key, start, end } = this.#tagsOf(root);
    const parsed = parseXml(start + [...this.#distinct.keys()].join(end + start) + end);
    const content: (string | Element)[] = [];
    for (const part of this.#parts) for (const node of parsed[part]?.[key] ?? []) content.push(this.#nodeOf(node));
    root.setContent(content);
    return root;
  }

  #endPart(): void {
    let position = this.#distinct.get(this.#part);
    if (position === undefined) this.#distinct.set(this.#part, (position = this.#distinct.size));
    this.#parts.push(position);
    this.#part = '';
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

function parseXml(text: string): ParsedNode[] {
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
  return parser.parse(text) as ParsedNode[];
}
