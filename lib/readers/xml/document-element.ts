import { TextPosition, type Source, type SourceLines } from '../../core/places/source.js';
import { ATTRIBUTE_FIELDS, AttributeField, ELEMENT_FIELDS, ElementField, type BeanDocument } from './bean-document.js';
import type { XmlAttribute, XmlElement } from './document/xml-element.js';

interface Name {
  readonly name: string;
  readonly localName: string;
  readonly namespaceURI: string;
}

/** What the elements of one document share. */
interface Tables {
  readonly nodes: readonly number[];
  readonly strings: readonly string[];
  readonly names: readonly Name[];
  readonly damaged: Set<number>;
  readonly lines: SourceLines;
}

/** Offsets in the decoded file. The end is exclusive. */
export type Range = readonly [start: number, end: number];

const NO_NAME: Name = { name: '', localName: '', namespaceURI: '' };

/**
 * A view of one element of a document. It makes objects only for what is asked of it, and never changes the document.
 * Most of a start runs before V8 has optimised anything, so the loops here count, and call little.
 */
export class DocumentElement implements XmlElement {
  readonly tagName: string;
  readonly localName: string;
  readonly namespaceURI: string;
  readonly parent: DocumentElement | undefined;
  readonly source: Source;
  readonly #tables: Tables;
  readonly #index: number;
  readonly #start: number;
  #attributes: readonly XmlAttribute[] | undefined;
  #children: readonly DocumentElement[] | undefined;

  private constructor(tables: Tables, index: number, parent: DocumentElement | undefined) {
    const { nodes, names, lines } = tables;
    const name = names[nodes[index + ElementField.name] ?? 0] ?? NO_NAME;
    const start = (parent ? parent.#start : 0) + (nodes[index + ElementField.start] ?? 0);
    this.tagName = name.name;
    this.localName = name.localName;
    this.namespaceURI = name.namespaceURI;
    this.parent = parent;
    this.source = new TextPosition(lines, start);
    this.#tables = tables;
    this.#index = index;
    this.#start = start;
  }

  static rootOf({ nodes, strings, names, damaged }: BeanDocument, lines: SourceLines): DocumentElement {
    const split = names.map(([name, namespaceURI]) => ({
      name,
      localName: name.slice(name.indexOf(':') + 1),
      namespaceURI,
    }));
    return new DocumentElement({ nodes, strings, names: split, damaged: new Set(damaged), lines }, 0, undefined);
  }

  get isDamaged(): boolean {
    return this.#tables.damaged.has(this.#index);
  }

  get attributes(): readonly XmlAttribute[] {
    if (this.#attributes) return this.#attributes;
    const { nodes, names, strings, lines } = this.#tables;
    const attributes = new Array<XmlAttribute>(nodes[this.#index + ElementField.attributeCount] ?? 0);
    for (let count = 0, at = this.#index + ELEMENT_FIELDS; count < attributes.length; at += ATTRIBUTE_FIELDS) {
      const { name, localName, namespaceURI } = names[nodes[at + AttributeField.name] ?? 0] ?? NO_NAME;
      attributes[count++] = {
        name,
        localName,
        namespaceURI,
        value: strings[nodes[at + AttributeField.value] ?? 0] ?? '',
        source: new TextPosition(lines, this.#start + (nodes[at + AttributeField.start] ?? 0)),
        valueSource: new TextPosition(lines, this.#start + (nodes[at + AttributeField.valueStart] ?? 0)),
      };
    }
    return (this.#attributes = attributes);
  }

  get children(): readonly DocumentElement[] {
    if (this.#children) return this.#children;
    const { nodes } = this.#tables;
    const end = this.#index + (nodes[this.#index + ElementField.size] ?? 0);
    const children: DocumentElement[] = [];
    for (let at = this.#contentIndex(); at < end;) {
      const isText = (nodes[at] ?? 0) < 0;
      if (!isText) children.push(new DocumentElement(this.#tables, at, this));
      at += isText ? 1 : (nodes[at + ElementField.size] ?? 1);
    }
    return (this.#children = children);
  }

  get textContent(): string {
    const { nodes, strings } = this.#tables;
    const end = this.#index + (nodes[this.#index + ElementField.size] ?? 0);
    let text = '';
    for (let at = this.#contentIndex(), child = 0; at < end;) {
      const first = nodes[at] ?? 0;
      text += (first < 0 ? strings[~first] : this.children[child++]?.textContent) ?? '';
      at += first < 0 ? 1 : (nodes[at + ElementField.size] ?? 1);
    }
    return text;
  }

  /** From its `<` to the end of its end tag. */
  get range(): Range {
    return [this.#start, this.#offsetAt(this.#index + ElementField.end)];
  }

  /** Between its tags. For a tag that closes itself, it is empty and lies behind the `/>`. */
  get contentRange(): Range {
    return [
      this.#offsetAt(this.#index + ElementField.contentStart),
      this.#offsetAt(this.#index + ElementField.contentEnd),
    ];
  }

  /** Where an attribute's name starts, and the range between its quotes. */
  rangesOf(name: string): { readonly start: number; readonly value: Range } | undefined {
    const { nodes, names } = this.#tables;
    for (let at = this.#index + ELEMENT_FIELDS; at < this.#contentIndex(); at += ATTRIBUTE_FIELDS) {
      if (names[nodes[at + AttributeField.name] ?? 0]?.name !== name) continue;
      return {
        start: this.#offsetAt(at + AttributeField.start),
        value: [this.#offsetAt(at + AttributeField.valueStart), this.#offsetAt(at + AttributeField.valueEnd)],
      };
    }
    return undefined;
  }

  getAttribute(name: string): string {
    return this.getAttributeNode(name)?.value ?? '';
  }

  hasAttribute(name: string): boolean {
    return this.getAttributeNode(name) !== undefined;
  }

  getAttributeNode(name: string): XmlAttribute | undefined {
    const attributes = this.#attributes ?? this.attributes;
    for (let index = 0; index < attributes.length; index++)
      if (attributes[index]?.name === name) return attributes[index];
    return undefined;
  }

  getChildren(localName: string): DocumentElement[] {
    return this.children.filter((child) => child.localName === localName);
  }

  /** The element, this one or one below it, that the document refers to by an index. */
  descendantAt(index: number): DocumentElement {
    if (index === this.#index) return this;
    const { children } = this;
    let [low, high] = [0, children.length - 1];
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if ((children[middle] ?? this).#index <= index) low = middle;
      else high = middle - 1;
    }
    return children[low]?.descendantAt(index) ?? this;
  }

  /** From now on, this view gives the attribute the value that its placeholder has. Without one, it lacks the attribute. */
  settleAttribute(attribute: XmlAttribute, value: string | undefined): void {
    const others = this.attributes.filter((other) => other !== attribute);
    this.#attributes = value === undefined ? others : [...others, { ...attribute, value }];
    if (value === undefined) this.#tables.damaged.add(this.#index);
  }

  /** Lets go of the objects that were made for what is in it, so that those of a large file are not all kept at once. */
  release(): void {
    this.#attributes = this.#children = undefined;
  }

  #contentIndex(): number {
    const count = this.#tables.nodes[this.#index + ElementField.attributeCount] ?? 0;
    return this.#index + ELEMENT_FIELDS + ATTRIBUTE_FIELDS * count;
  }

  #offsetAt(at: number): number {
    return this.#start + (this.#tables.nodes[at] ?? 0);
  }
}
