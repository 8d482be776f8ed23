import type { Source, SourceLines } from '../../core/places/source.js';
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
const NO_CHILDREN: readonly DocumentElement[] = Object.freeze([]);

/** A view of one element of a document. It makes objects only for what is asked of it, and never changes the document. */
export class DocumentElement implements XmlElement {
  readonly tagName: string;
  readonly localName: string;
  readonly namespaceURI: string;
  readonly parent: DocumentElement | undefined;
  readonly #tables: Tables;
  readonly #index: number;
  readonly #start: number;
  #source: Source | undefined;
  #attributes: readonly XmlAttribute[] | undefined;
  #children: readonly DocumentElement[] | undefined;

  private constructor(tables: Tables, index: number, parent: DocumentElement | undefined) {
    this.#tables = tables;
    this.#index = index;
    this.#start = (parent ? parent.#start : 0) + this.#number(index + ElementField.start);
    const { name, localName, namespaceURI } = this.#nameAt(index + ElementField.name);
    this.tagName = name;
    this.localName = localName;
    this.namespaceURI = namespaceURI;
    this.parent = parent;
  }

  static rootOf({ nodes, strings, names, damaged }: BeanDocument, lines: SourceLines): DocumentElement {
    const split = names.map(([name, namespaceURI]) => ({
      name,
      localName: name.slice(name.indexOf(':') + 1),
      namespaceURI,
    }));
    return new DocumentElement({ nodes, strings, names: split, damaged: new Set(damaged), lines }, 0, undefined);
  }

  get source(): Source {
    return (this.#source ??= this.#tables.lines.at(this.#start));
  }

  get isDamaged(): boolean {
    return this.#tables.damaged.has(this.#index);
  }

  get attributes(): readonly XmlAttribute[] {
    if (this.#attributes) return this.#attributes;
    const attributes: XmlAttribute[] = [];
    for (let at = this.#index + ELEMENT_FIELDS; at < this.#firstContent; at += ATTRIBUTE_FIELDS)
      attributes.push(this.#attributeAt(at));
    return (this.#attributes = attributes);
  }

  get children(): readonly DocumentElement[] {
    if (this.#children) return this.#children;
    const end = this.#behind(this.#index);
    if (this.#firstContent === end) return NO_CHILDREN;
    const children: DocumentElement[] = [];
    for (let at = this.#firstContent; at < end; at = this.#behind(at))
      if (this.#number(at) >= 0) children.push(new DocumentElement(this.#tables, at, this));
    return (this.#children = children);
  }

  get textContent(): string {
    let text = '';
    let child = 0;
    for (let at = this.#firstContent; at < this.#behind(this.#index); at = this.#behind(at)) {
      const first = this.#number(at);
      text += (first < 0 ? this.#tables.strings[~first] : this.children[child++]?.textContent) ?? '';
    }
    return text;
  }

  /** From its `<` to the end of its end tag. */
  get range(): Range {
    return [this.#start, this.#offsetAt(this.#index + ElementField.end)];
  }

  /** Between its tags. Without an end tag, it is empty and lies behind the `/>`. */
  get contentRange(): Range {
    return [
      this.#offsetAt(this.#index + ElementField.contentStart),
      this.#offsetAt(this.#index + ElementField.contentEnd),
    ];
  }

  /** Where an attribute's name starts, and the range between its quotes. */
  rangesOf(name: string): { readonly start: number; readonly value: Range } | undefined {
    const at = this.#find(name);
    if (at === -1) return undefined;
    return {
      start: this.#offsetAt(at + AttributeField.start),
      value: [this.#offsetAt(at + AttributeField.valueStart), this.#offsetAt(at + AttributeField.valueEnd)],
    };
  }

  getAttribute(name: string): string {
    return this.getAttributeNode(name)?.value ?? '';
  }

  hasAttribute(name: string): boolean {
    return this.getAttributeNode(name) !== undefined;
  }

  getAttributeNode(name: string): XmlAttribute | undefined {
    for (const attribute of this.attributes) if (attribute.name === name) return attribute;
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

  get #firstContent(): number {
    return this.#index + ELEMENT_FIELDS + ATTRIBUTE_FIELDS * this.#number(this.#index + ElementField.attributeCount);
  }

  /** The index that follows an element or a text. */
  #behind(at: number): number {
    return at + (this.#number(at) < 0 ? 1 : this.#number(at + ElementField.size));
  }

  #find(name: string): number {
    const end = this.#firstContent;
    for (let at = this.#index + ELEMENT_FIELDS; at < end; at += ATTRIBUTE_FIELDS)
      if (this.#nameAt(at + AttributeField.name).name === name) return at;
    return -1;
  }

  #attributeAt(at: number): XmlAttribute {
    const { name, localName, namespaceURI } = this.#nameAt(at + AttributeField.name);
    const { lines } = this.#tables;
    return {
      name,
      localName,
      namespaceURI,
      value: this.#valueAt(at),
      source: lines.at(this.#offsetAt(at + AttributeField.start)),
      valueSource: lines.at(this.#offsetAt(at + AttributeField.valueStart)),
    };
  }

  #valueAt(at: number): string {
    return this.#tables.strings[this.#number(at + AttributeField.value)] ?? '';
  }

  #nameAt(at: number): Name {
    return this.#tables.names[this.#number(at)] ?? NO_NAME;
  }

  #offsetAt(at: number): number {
    return this.#start + this.#number(at);
  }

  #number(at: number): number {
    return this.#tables.nodes[at] ?? 0;
  }
}
