import type { SourceText } from '../../core/places/source.js';
import { ElementField, type BeanDocument, type SchemaPlaceholder, type TypedPlaceholder } from './bean-document.js';
import type { Element } from './document/element.js';

/** A note whose element has no index yet. */
export type Note<T> = Omit<T, 'element'> & { readonly element: Element };

export interface Notes {
  readonly typedPlaceholders: readonly Note<TypedPlaceholder>[];
  readonly schemaPlaceholders: readonly Note<SchemaPlaceholder>[];
}

/** Turns a checked tree into its document. */
export function writeDocument(root: Element, file: SourceText, notes: Notes): BeanDocument {
  const writer = new DocumentWriter([...notes.typedPlaceholders, ...notes.schemaPlaceholders]);
  writer.write(root);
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

class DocumentWriter {
  readonly names: [string, string][] = [];
  readonly strings: string[] = [];
  readonly nodes: number[] = [];
  readonly prefixes: [number, string, string][] = [];
  readonly damaged: number[] = [];
  readonly #nameIndexes = new Map<string, Map<string, number>>();
  readonly #stringIndexes = new Map<string, number>();
  readonly #elementIndexes: Map<Element, number>;

  constructor(notes: readonly { readonly element: Element }[]) {
    this.#elementIndexes = new Map(notes.map(({ element }) => [element, -1]));
  }

  write(element: Element): void {
    const { nodes } = this;
    const { start, parent, attributes } = element;
    const index = nodes.length;
    if (this.#elementIndexes.size > 0 && this.#elementIndexes.has(element)) this.#elementIndexes.set(element, index);
    if (element.isDamaged) this.damaged.push(index);
    if (element.prefixes !== parent?.prefixes) this.#writePrefixes(element, index);
    nodes.push(
      this.#name(element.tagName, element.namespaceURI),
      0,
      attributes.length,
      start - (parent?.start ?? 0),
      element.contentStart - start,
      element.contentEnd - start,
      element.end - start,
    );
    for (const attribute of attributes) {
      nodes.push(
        this.#name(attribute.name, attribute.namespaceURI),
        this.#string(attribute.value),
        attribute.start - start,
        attribute.valueStart - start,
        attribute.valueEnd - start,
      );
    }
    for (const node of element.content) {
      if (typeof node === 'string') nodes.push(~this.#string(node));
      else this.write(node);
    }
    nodes[index + ElementField.size] = nodes.length - index;
  }

  /** Leaves out the notes on elements that checking has dropped. */
  withIndexes<T extends { readonly element: Element }>(
    notes: readonly T[],
  ): (Omit<T, 'element'> & { element: number })[] {
    return notes
      .map((note) => ({ ...note, element: this.#elementIndexes.get(note.element) ?? -1 }))
      .filter(({ element }) => element !== -1);
  }

  #writePrefixes({ prefixes, parent }: Element, index: number): void {
    for (const [prefix, namespace] of prefixes)
      if (prefix !== 'xml' && parent?.prefixes.get(prefix) !== namespace)
        this.prefixes.push([index, prefix, namespace]);
  }

  #name(name: string, namespace: string): number {
    let indexes = this.#nameIndexes.get(namespace);
    if (!indexes) this.#nameIndexes.set(namespace, (indexes = new Map<string, number>()));
    let index = indexes.get(name);
    if (index === undefined) indexes.set(name, (index = this.names.push([name, namespace]) - 1));
    return index;
  }

  #string(text: string): number {
    let index = this.#stringIndexes.get(text);
    if (index === undefined) this.#stringIndexes.set(text, (index = this.strings.push(text) - 1));
    return index;
  }
}
