import type { Source } from '../../../core/places/source.js';

/** An attribute of an element. `xmlns` declarations are not among them. */
export interface XmlAttribute {
  /** With its prefix. */
  readonly name: string;
  readonly localName: string;
  /** Empty for an attribute without a prefix. */
  readonly namespaceURI: string;
  readonly value: string;
  /** The place of its name. */
  readonly source: Source;
  /** The place of its value. */
  readonly valueSource: Source;
}

/** An element of a bean file, as a namespace handler sees it. */
export interface XmlElement {
  /** With its prefix. */
  readonly tagName: string;
  readonly localName: string;
  readonly namespaceURI: string;
  /** With the defaults that its XSD supplies. */
  readonly attributes: readonly XmlAttribute[];
  readonly children: readonly XmlElement[];
  readonly parent: XmlElement | undefined;
  /** The text in it and in its descendants, decoded and not trimmed. */
  readonly textContent: string;
  readonly source: Source;
  /** @internal Whether a problem has been reported in it, from which what it now lacks may follow. */
  readonly isDamaged: boolean;
  /** As in Java's DOM, a missing attribute gives empty text. */
  getAttribute(name: string): string;
  hasAttribute(name: string): boolean;
  getAttributeNode(name: string): XmlAttribute | undefined;
  /** The child elements with a local name. */
  getChildren(localName: string): XmlElement[];
}

/** An attribute with its offsets in the file. The range of its value lies between the quotes. */
export interface Attribute extends XmlAttribute {
  readonly start: number;
  readonly valueStart: number;
  readonly valueEnd: number;
}

/** The element as the reader has it: checking repairs it, and schemas add defaults to it. */
export class Element implements XmlElement {
  start = 0;
  contentStart = 0;
  contentEnd = 0;
  end = 0;
  attributes: Attribute[] = [];
  children: Element[] = [];
  /** Text and children in their order. */
  content: (string | Element)[] = [];
  localName: string;

  isDamaged = false;

  constructor(
    public tagName: string,
    public namespaceURI: string,
    /** Every prefix in force, and `''` for the default namespace. */
    readonly prefixes: ReadonlyMap<string, string>,
    readonly parent: Element | undefined,
    readonly source: Source,
  ) {
    this.localName = tagName.slice(tagName.indexOf(':') + 1);
  }

  get textContent(): string {
    return this.content.map((node) => (typeof node === 'string' ? node : node.textContent)).join('');
  }

  getAttribute(name: string): string {
    return this.getAttributeNode(name)?.value ?? '';
  }

  hasAttribute(name: string): boolean {
    return this.getAttributeNode(name) !== undefined;
  }

  getAttributeNode(name: string): Attribute | undefined {
    return this.attributes.find((attribute) => attribute.name === name);
  }

  getChildren(localName: string): Element[] {
    return this.children.filter((child) => child.localName === localName);
  }

  /** Adds an attribute without a prefix, or changes its value. */
  setAttribute(name: string, value: string): void {
    const { source, start } = this;
    const places = { source, valueSource: source, start, valueStart: start, valueEnd: start };
    const earlier = this.getAttributeNode(name);
    this.removeAttribute(name);
    this.attributes.push({ name, localName: name, namespaceURI: '', ...places, ...earlier, value });
  }

  removeAttribute(name: string): void {
    this.attributes = this.attributes.filter((attribute) => attribute.name !== name);
  }

  removeChildren(unwanted: ReadonlySet<Element>): void {
    this.children = this.children.filter((child) => !unwanted.has(child));
    this.content = this.content.filter((node) => typeof node === 'string' || !unwanted.has(node));
  }

  /** This element and all below it, in document order. */
  descendants(into: Element[] = []): Element[] {
    into.push(this);
    for (const child of this.children) child.descendants(into);
    return into;
  }
}
