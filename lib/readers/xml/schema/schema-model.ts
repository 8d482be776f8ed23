import type { Element } from '../document/element.js';
import { XSD, XSI } from '../namespace-uris.js';
import { VOCABULARIES } from '../vocabulary/index.js';
import type { Schema } from './schema-set.js';

/** What a declaration says of an element, with all that it inherits. */
interface Declared {
  /** Each attribute without a prefix, and its default. */
  readonly attributes: Map<string, string | undefined>;
  /** The declarations of its children, by local name. */
  readonly children: Map<string, Element>;
}

/** Reads from XSDs what validators keep to themselves: which attributes an element has, and their defaults. */
export class SchemaModel {
  readonly #globals = new Map<string, Element>();
  readonly #namespaces = new Map<Element, string>();
  readonly #declared = new Map<Element, Declared>();
  readonly #matched = new WeakMap<Element, Declared>();

  constructor(schemas: readonly Schema[]) {
    for (const { root, namespace } of schemas) {
      this.#namespaces.set(root, namespace);
      for (const child of root.children)
        this.#globals.set(`${child.localName} ${namespace} ${child.getAttribute('name')}`, child);
    }
  }

  /** Adds to each of a third party's elements the attributes and the text that it leaves to their defaults. */
  applyDefaults(element: Element, parent?: Declared): void {
    const { namespaceURI, localName } = element;
    const declaration = VOCABULARIES.has(namespaceURI)
      ? undefined
      : (parent?.children.get(localName) ?? this.#globals.get(`element ${namespaceURI} ${localName}`));
    const chosenType = this.#chosenTypeOf(element);
    const declared = chosenType ? this.#describe(chosenType) : declaration && this.#describe(declaration);
    if (declared) this.#matched.set(element, declared);
    const text = (declaration?.getAttributeNode('default') ?? declaration?.getAttributeNode('fixed'))?.value;
    if (text !== undefined && element.content.length === 0) element.setContent([text]);
    for (const [name, value] of declared?.attributes ?? []) {
      if (value !== undefined && !element.hasAttribute(name)) element.setAttribute(name, value);
    }
    for (const child of element.children) this.applyDefaults(child, declared);
  }

  /** For suggestions, once the defaults have been applied. */
  attributeNames(element: Element): string[] {
    return [...(this.#matched.get(element)?.attributes.keys() ?? [])];
  }

  childNames(element: Element | undefined): string[] {
    return [...((element && this.#matched.get(element))?.children.keys() ?? [])];
  }

  /** The type that the element's `xsi:type` puts in the place of the declared one. */
  #chosenTypeOf({ attributes, prefixes }: Element): Element | undefined {
    const chosen = attributes.find(({ namespaceURI, localName }) => namespaceURI === XSI && localName === 'type');
    const [name = '', prefix = ''] = chosen?.value.trim().split(':').reverse() ?? [];
    return chosen && this.#globals.get(`complexType ${prefixes.get(prefix) ?? ''} ${name}`);
  }

  /** `declaration` is that of an element, or a complex type. */
  #describe(declaration: Element): Declared {
    let declared = this.#declared.get(declaration);
    if (declared) return declared;
    this.#declared.set(declaration, (declared = { attributes: new Map(), children: new Map() }));
    const type = this.#typeOf(declaration);
    if (type) this.#collect(type, declared, new Set());
    return declared;
  }

  /** A member of a substitution group that states no type has that of the group's head. */
  #typeOf(declaration: Element): Element | undefined {
    const seen = new Set<Element>();
    for (
      let next: Element | undefined = declaration;
      next && !seen.has(next);
      next = this.#referenced(next, 'substitutionGroup', 'element')
    ) {
      if (next.localName === 'complexType') return next;
      const type = this.#referenced(next, 'type', 'complexType') ?? next.getChildren('complexType')[0];
      if (type) return type;
      seen.add(next);
    }
    return undefined;
  }

  #collect(node: Element, into: Declared, seen: Set<Element>): void {
    if (seen.has(node) || node.namespaceURI !== XSD || node.localName === 'annotation') return;
    seen.add(node);
    const target = this.#referenced(node, 'ref', node.localName);
    if (node.localName === 'element') {
      into.children.set((target ?? node).getAttribute('name'), target ?? node);
    } else if (node.localName === 'attribute') {
      const name = node.getAttribute('name');
      const value = (node.getAttributeNode('default') ?? node.getAttributeNode('fixed'))?.value;
      if (node.getAttribute('use') === 'prohibited') into.attributes.delete(name);
      else if (name && node.getAttribute('form') !== 'qualified') into.attributes.set(name, value);
    } else {
      const inherited = target ?? this.#referenced(node, 'base', 'complexType');
      for (const part of [inherited ?? [], node.children].flat()) this.#collect(part, into, seen);
    }
  }

  #referenced(node: Element, attribute: string, kind: string): Element | undefined {
    const [name = '', prefix = ''] = node.getAttribute(attribute).trim().split(':').reverse();
    if (name === '') return undefined;
    let root = node;
    while (root.parent) root = root.parent;
    const namespace = node.prefixes.get(prefix) ?? this.#namespaces.get(root);
    return this.#globals.get(`${kind} ${namespace ?? ''} ${name}`);
  }
}
