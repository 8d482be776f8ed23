import type { SourceText } from '../../core/places/source.js';
import {
  ATTRIBUTE_FIELDS,
  AttributeField,
  ELEMENT_FIELDS,
  ElementField,
  type BeanDocument,
  type SchemaPlaceholder,
  type TypedPlaceholder,
} from './bean-document.js';
import type { Element } from './document/element.js';

/** A note whose element has no index yet. */
export type Note<T> = Omit<T, 'element'> & { readonly element: Element };

export interface Notes {
  readonly typedPlaceholders: readonly Note<TypedPlaceholder>[];
  readonly schemaPlaceholders: readonly Note<SchemaPlaceholder>[];
}

/** Turns a checked tree into its document. */
export function writeDocument(root: Element, file: SourceText, notes: Notes): BeanDocument {
  const writer = new DocumentWriter(addSize(0, root), [...notes.typedPlaceholders, ...notes.schemaPlaceholders]);
  writer.write(root, 0);
  const { names, strings, nodes, prefixes, damaged } = writer;
  return {
    names,
    strings,
    nodes,
    lineLengths: file.lineLengths(),
    prefixes,
    damaged,
    typedPlaceholders: writer.withIndexes(notes.typedPlaceholders),
    schemaPlaceholders: writer.withIndexes(notes.schemaPlaceholders),
  };
}

/** Adds how many numbers a node takes. */
function addSize(sum: number, node: string | Element): number {
  if (typeof node === 'string') return sum + 1;
  return node.content.reduce(addSize, sum + ELEMENT_FIELDS + ATTRIBUTE_FIELDS * node.attributes.length);
}

class DocumentWriter {
  readonly names: [string, string][] = [];
  readonly strings: string[] = [];
  readonly nodes: number[];
  readonly prefixes: [number, string, string][] = [];
  readonly damaged: number[] = [];
  /** For each name, its last use. A prefix hardly ever stands for two namespaces in one file. */
  readonly #nameIndexes = new Map<string, number>();
  readonly #stringIndexes = new Map<string, number>();
  readonly #elementIndexes: Map<Element, number>;

  constructor(size: number, notes: readonly { readonly element: Element }[]) {
    // Growing it would copy megabytes, several times over.
    this.nodes = new Array<number>(size);
    this.#elementIndexes = new Map(notes.map(({ element }) => [element, -1]));
  }

  /** Gives the index that follows it. */
  write(element: Element, index: number): number {
    const { nodes } = this;
    const { start, parent, attributes } = element;
    if (this.#elementIndexes.size > 0 && this.#elementIndexes.has(element)) this.#elementIndexes.set(element, index);
    if (element.isDamaged) this.damaged.push(index);
    if (element.prefixes !== parent?.prefixes) this.#writePrefixes(element, index);
    nodes[index + ElementField.name] = this.#name(element.tagName, element.namespaceURI);
    nodes[index + ElementField.attributeCount] = attributes.length;
    nodes[index + ElementField.start] = start - (parent?.start ?? 0);
    nodes[index + ElementField.contentStart] = element.contentStart - start;
    nodes[index + ElementField.contentEnd] = element.contentEnd - start;
    nodes[index + ElementField.end] = element.end - start;
    let at = index + ELEMENT_FIELDS;
    for (const attribute of attributes) {
      nodes[at + AttributeField.name] = this.#name(attribute.name, attribute.namespaceURI);
      nodes[at + AttributeField.value] = this.#string(attribute.value);
      nodes[at + AttributeField.start] = attribute.start - start;
      nodes[at + AttributeField.valueStart] = attribute.valueStart - start;
      nodes[at + AttributeField.valueEnd] = attribute.valueEnd - start;
      at += ATTRIBUTE_FIELDS;
    }
    if (element.content.length > 0) at = this.#writeContent(element, at);
    nodes[index + ElementField.size] = at - index;
    return at;
  }

  /** Leaves out the notes on elements that checking has dropped. */
  withIndexes<T extends { readonly element: Element }>(
    notes: readonly T[],
  ): (Omit<T, 'element'> & { element: number })[] {
    return notes
      .map((note) => ({ ...note, element: this.#elementIndexes.get(note.element) ?? -1 }))
      .filter(({ element }) => element !== -1);
  }

  #writeContent({ content }: Element, index: number): number {
    let at = index;
    for (const node of content) {
      if (typeof node === 'string') this.nodes[at++] = ~this.#string(node);
      else at = this.write(node, at);
    }
    return at;
  }

  #writePrefixes({ prefixes, parent }: Element, index: number): void {
    for (const [prefix, namespace] of prefixes)
      if (prefix !== 'xml' && parent?.prefixes.get(prefix) !== namespace)
        this.prefixes.push([index, prefix, namespace]);
  }

  #name(name: string, namespace: string): number {
    let index = this.#nameIndexes.get(name);
    if (index === undefined || this.names[index]?.[1] !== namespace)
      this.#nameIndexes.set(name, (index = this.names.push([name, namespace]) - 1));
    return index;
  }

  #string(text: string): number {
    let index = this.#stringIndexes.get(text);
    if (index === undefined) this.#stringIndexes.set(text, (index = this.strings.push(text) - 1));
    return index;
  }
}
