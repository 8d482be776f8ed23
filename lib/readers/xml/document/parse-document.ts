import { errorOf } from '../../../core/errors/beans-error.js';
import type { Limits } from '../../../core/errors/limits.js';
import type { Finding } from '../../../core/errors/problem.js';
import { closest } from '../../../core/errors/suggest.js';
import type { SourceText } from '../../../core/places/source.js';
import loadXmlParser from '../../../core/runtime/lazy-xml-parser.cjs';
import { usualNamespaceOf, XML } from '../namespace-uris.js';
import { OMITTED_TEXT, scanMarkup, type Markup } from './markup-scanner.js';
import type { StartTag, TagAttribute } from './start-tag.js';
import { syntaxProblem } from './syntax-error.js';
import { Element, type Attribute } from './xml-element.js';

export interface XmlDocument {
  readonly root: Element;
  /** Those that it declares, anywhere. */
  readonly namespaces: readonly string[];
  readonly hasDoctype: boolean;
}

/** A node as fast-xml-parser gives it with `preserveOrder`: its name is the key to its children. */
type ParsedNode = Partial<Record<string, ParsedNode[]>> & { '#text'?: string };

// fast-xml-parser refuses names such as `constructor`, so none reaches it bare.
const NAME_GUARD = '_';

/** Parses well-formed XML with namespaces, and refuses all else with every problem that it could find. */
export function parseDocument(file: SourceText, limits: Limits): XmlDocument {
  const markup = scanMarkup(file, limits);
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
    transformTagName: (name) => NAME_GUARD + name,
  });
  const [node] = parser.parse(rootText(file, markup)) as ParsedNode[];
  const builder = new TreeBuilder(file, markup);
  const root = node && builder.element(node, undefined);
  if (!root || builder.findings.length > 0) throw errorOf(builder.findings);
  return { root, namespaces: [...builder.namespaces], hasDoctype: markup.hasDoctype };
}

/** The root element alone, without what fast-xml-parser is spared. */
function rootText({ text }: SourceText, { root: [start, end], omissions }: Markup): string {
  let result = '';
  let position = start;
  for (const [from, to, substitute] of omissions) {
    result += text.slice(position, from) + substitute;
    position = to;
  }
  return result + text.slice(position, end);
}

class TreeBuilder {
  readonly findings: Finding[] = [];
  readonly namespaces = new Set<string>();
  readonly #undeclared = new Set<string>();
  #nextTag = 0;

  constructor(
    private readonly file: SourceText,
    private readonly markup: Markup,
  ) {}

  element(node: ParsedNode, parent: Element | undefined): Element | undefined {
    const tag = this.markup.tags[this.#nextTag++];
    if (!tag) return undefined;
    const inherited = parent?.prefixes ?? new Map([['xml', XML]]);
    const prefixes = tag.attributes.some(isDeclaration) ? this.#declare(tag, inherited) : inherited;
    const namespace = tag.name.includes(':')
      ? this.#namespaceOf(tag.name, tag.offset + 1, prefixes)
      : (prefixes.get('') ?? '');
    const element = new Element(tag.name, namespace, prefixes, parent, this.file.at(tag.offset));
    element.start = tag.offset;
    element.contentStart = tag.end;
    element.contentEnd = tag.closeStart;
    element.end = tag.closeEnd;
    const attributes =
      prefixes === inherited ? tag.attributes : tag.attributes.filter((other) => !isDeclaration(other));
    element.attributes = attributes.map((attribute) => this.#attribute(attribute, prefixes));
    if (tag.selfClosing) return element;
    for (const child of node[NAME_GUARD + tag.name] ?? []) {
      const content = this.#textOf(child, tag) ?? this.element(child, element);
      if (content !== undefined) element.content.push(content);
      if (content instanceof Element) element.children.push(content);
    }
    return element;
  }

  #declare(tag: StartTag, inherited: ReadonlyMap<string, string>): ReadonlyMap<string, string> {
    const prefixes = new Map(inherited);
    for (const { name, value } of tag.attributes.filter(isDeclaration)) {
      prefixes.set(name.slice('xmlns:'.length), value.trim());
      this.namespaces.add(value.trim());
    }
    return prefixes;
  }

  #textOf(node: ParsedNode, owner: StartTag): string | undefined {
    const parsed = node['#text'];
    if (parsed === undefined) return node['#cdata'] && (node['#cdata'][0]?.['#text'] ?? '');
    const text = parsed.includes(OMITTED_TEXT) ? this.#withOmittedText(parsed) : parsed;
    return text.includes('&') ? this.markup.entities.decode(text, owner.end, false) : text;
  }

  #withOmittedText(parsed: string): string {
    const [first = '', ...others] = parsed.split(OMITTED_TEXT);
    const restored = others.map((piece) => {
      const [start, end] = this.markup.omissions[parseInt(piece, 10)] ?? [];
      return this.file.text.slice(start, end) + piece.slice(piece.indexOf(';') + 1);
    });
    return first + restored.join('');
  }

  #attribute(
    { name, value, offset, valueOffset, valueEnd }: TagAttribute,
    prefixes: ReadonlyMap<string, string>,
  ): Attribute {
    const colon = name.indexOf(':');
    return {
      name,
      localName: colon === -1 ? name : name.slice(colon + 1),
      namespaceURI: colon === -1 ? '' : this.#namespaceOf(name, offset, prefixes),
      value,
      source: this.file.at(offset),
      valueSource: this.file.at(valueOffset),
      start: offset,
      valueStart: valueOffset,
      valueEnd,
    };
  }

  #namespaceOf(name: string, offset: number, prefixes: ReadonlyMap<string, string>): string {
    const prefix = name.slice(0, name.indexOf(':'));
    const namespace = prefixes.get(prefix);
    if (namespace || this.#undeclared.has(prefix)) return namespace ?? '';
    this.#undeclared.add(prefix);
    const usual = usualNamespaceOf(prefix);
    const meant = usual === undefined ? closest(prefix, prefixes.keys()) : undefined;
    const add = `Add this to the root element: xmlns:${prefix}="${usual ?? 'THE-NAMESPACE-URI'}"`;
    const hint = meant ? `Did you mean '${meant}'? ${add}` : add;
    this.findings.push(syntaxProblem(this.file, offset, `The prefix '${prefix}' of '${name}' is not declared.`, hint));
    return '';
  }
}

function isDeclaration({ name }: TagAttribute): boolean {
  return name === 'xmlns' || name.startsWith('xmlns:');
}
