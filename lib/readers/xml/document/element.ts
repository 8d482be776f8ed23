import type { Source, SourceText } from '../../../core/places/source.js';
import type { XmlAttribute, XmlElement } from './xml-element.js';

/** A name with and without its prefix. */
export interface QualifiedName {
  readonly name: string;
  readonly localName: string;
}

/** An attribute of an `Element`. Offsets are those of the file, and the range of the value lies between its quotes. */
export class Attribute implements XmlAttribute {
  name: string;
  localName: string;
  namespaceURI = '';
  #places: readonly [Source, Source] | undefined;

  constructor(
    private readonly owner: Element,
    { name, localName }: QualifiedName,
    public value: string,
    readonly start: number,
    readonly valueStart: number,
    readonly valueEnd: number,
  ) {
    this.name = name;
    this.localName = localName;
  }

  get source(): Source {
    return this.#placed()[0];
  }

  get valueSource(): Source {
    return this.#placed()[1];
  }

  /** Validation tells which node a finding is about by the identity of its place, so each is made once. */
  #placed(): readonly [Source, Source] {
    const { owner, start, valueStart } = this;
    return (this.#places ??=
      start === owner.start ? [owner.source, owner.source] : [owner.file.at(start), owner.file.at(valueStart)]);
  }
}

const NONE: readonly never[] = [];
const NO_PREFIXES: ReadonlyMap<string, string> = new Map();

/** An element on its way into a document: checking repairs it, and schemas add defaults to it. */
export class Element implements XmlElement {
  tagName: string;
  localName: string;
  namespaceURI = '';
  /** Every prefix in force, and `''` for the default namespace. */
  prefixes = NO_PREFIXES;
  attributes: readonly Attribute[] = NONE;
  children: readonly Element[] = NONE;
  /** Text and children in their order. Without text, it is the same array as `children`. */
  content: readonly (string | Element)[] = NONE;
  /** The offsets behind its start tag, at its end tag, and behind that. */
  contentStart = 0;
  contentEnd = 0;
  end = 0;
  isDamaged = false;
  #source: Source | undefined;

  constructor(
    readonly file: SourceText,
    { name, localName }: QualifiedName,
    readonly start: number,
    public parent: Element | undefined,
  ) {
    this.tagName = name;
    this.localName = localName;
  }

  get source(): Source {
    return (this.#source ??= this.file.at(this.start));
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

  /** Adds an attribute without a prefix, or changes its value. A new one has the element's place. */
  setAttribute(name: string, value: string): void {
    const { start } = this;
    const known = this.getAttributeNode(name);
    if (known) known.value = value;
    else
      this.attributes = [
        ...this.attributes,
        new Attribute(this, { name, localName: name }, value, start, start, start),
      ];
  }

  removeAttribute(name: string): void {
    this.attributes = this.attributes.filter((attribute) => attribute.name !== name);
  }

  setContent(content: readonly (string | Element)[]): void {
    this.content = content;
    this.children = content.every(isElement) ? content : content.filter(isElement);
  }

  /** This element and all below it, in document order. */
  descendants(into: Element[] = []): Element[] {
    into.push(this);
    for (const child of this.children) child.descendants(into);
    return into;
  }
}

function isElement(node: string | Element): node is Element {
  return typeof node !== 'string';
}
