import path from 'node:path';
import { refusal } from '../../../core/errors/beans-error.js';
import type { Limits } from '../../../core/errors/limits.js';
import { SourceText, type Source } from '../../../core/places/source.js';
import { isFile } from '../../../core/resources/resource.js';
import { parseDocument } from '../document/parse-document.js';
import { escapeXml, serialize, type Serialized } from '../document/serialize.js';
import type { Element } from '../document/element.js';
import { BEANS, XML, XSD } from '../namespace-uris.js';
import { VOCABULARIES } from '../vocabulary/index.js';
import { xsdOf } from '../vocabulary/xsd-writer.js';

export const ENTRY_SCHEMA = 'entry.xsd';

/** `xml:lang` and its kin, which schemas import from the web. */
const XML_ATTRIBUTES = `<schema xmlns="${XSD}" targetNamespace="${XML}">${['lang', 'space', 'base', 'id'].map((name) => `<attribute name="${name}" type="string"/>`).join('')}</schema>`;

export interface SchemaSources {
  readonly limits: Limits;
  readonly read: (file: string) => SourceText;
  /** The local file of a schema that is known by its location or by its namespace. */
  readonly find: (namespace: string | undefined, location: string | undefined) => string | undefined;
}

export interface Schema {
  /** The name that the set's other schemas know it by. */
  readonly name: string;
  readonly root: Element;
  /** Its target namespace, or that of the schema which includes it. */
  readonly namespace: string;
}

/**
 * The XSDs for one document, with all that they import and include. Each reference is rewritten to a name
 * within the set or removed, so a validator has nothing left that it could fetch.
 */
export class SchemaSet {
  readonly #byFile = new Map<string, Schema>();
  readonly #byNamespace = new Map<string, Schema>();

  constructor(private readonly sources: SchemaSources) {
    this.#import(BEANS, undefined);
  }

  get schemas(): Schema[] {
    return [...this.#byFile.values()];
  }

  /** Adds a namespace's schema: the built-in one, or else the file. */
  add(namespace: string, file: string | undefined): void {
    this.#import(namespace, file);
  }

  /** Every schema as text, by name, and an entry schema that imports them. */
  files(): Map<string, Serialized> {
    const imports = [...this.#byNamespace].map(([namespace, { name }]) => {
      return `<import ${namespace && `namespace="${escapeXml(namespace)}"`} schemaLocation="${name}"/>`;
    });
    const text = `<schema xmlns="${XSD}" targetNamespace="urn:beanwire:entry">${imports.join('')}</schema>`;
    const files = new Map(this.schemas.map(({ name, root }) => [name, serialize(root)]));
    return files.set(ENTRY_SCHEMA, { text, elementAt: () => undefined });
  }

  #import(namespace: string, file: string | undefined): Schema | undefined {
    const known = this.#byNamespace.get(namespace);
    if (known) return known;
    const vocabulary = VOCABULARIES.get(namespace);
    if (namespace === XML) return this.#load(new SourceText('xml.xsd', XML_ATTRIBUTES), XML, true);
    const text = vocabulary
      ? new SourceText(`${vocabulary.prefix}.xsd`, xsdOf(vocabulary))
      : file && this.sources.read(file);
    return text ? this.#load(text, namespace, true) : undefined;
  }

  #load(text: SourceText, namespace: string, isImport: boolean): Schema {
    const known = this.#byFile.get(text.file);
    if (known) return known;
    const { root } = parseDocument(text, this.sources.limits);
    const target = root.getAttribute('targetNamespace');
    if (root.namespaceURI !== XSD || (isImport && target !== namespace)) {
      throw refusal('bad-schema', `This is not an XSD for the namespace '${namespace}'.`, {
        source: root.source,
        hint: `Its root has to be <xsd:schema targetNamespace="${namespace}">.`,
      });
    }
    const schema = { name: `schema-${this.#byFile.size}.xsd`, root, namespace };
    this.#byFile.set(text.file, schema);
    if (isImport) this.#byNamespace.set(namespace, schema);
    for (const reference of root.children) {
      if (['import', 'include', 'redefine'].includes(reference.localName)) this.#follow(reference, namespace);
    }
    return schema;
  }

  #follow(reference: Element, namespace: string): void {
    const location = reference.getAttribute('schemaLocation') || undefined;
    const imported = reference.localName === 'import' ? reference.getAttribute('namespace') : undefined;
    const beside = location === undefined ? undefined : path.resolve(path.dirname(reference.source.file), location);
    const file = VOCABULARIES.has(imported ?? '')
      ? undefined
      : beside && isFile(beside)
        ? beside
        : this.sources.find(imported, location);
    const schema =
      imported === undefined ? this.#include(file, namespace, reference.source) : this.#import(imported, file);
    // Schemas written for Spring import some, such as its tool annotations, that no declaration needs.
    if (schema) reference.setAttribute('schemaLocation', schema.name);
    else reference.removeAttribute('schemaLocation');
  }

  #include(file: string | undefined, namespace: string, source: Source): Schema {
    if (file !== undefined) return this.#load(this.sources.read(file), namespace, false);
    throw refusal('bad-schema', 'This schema is not a local file, and nothing is ever fetched.', {
      source,
      hint: 'Put it beside this one, or list it in META-INF/spring.schemas.',
    });
  }
}
