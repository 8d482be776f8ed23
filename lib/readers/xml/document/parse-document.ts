import { errorOf } from '../../../core/errors/beans-error.js';
import type { Finding } from '../../../core/errors/problem.js';
import { closest } from '../../../core/errors/suggest.js';
import lazy from '../../../core/lazy-packages.cjs';
import type { Limits } from '../../../core/limits.js';
import type { SourceText } from '../../../core/source.js';
import { usualNamespaceOf, XML } from '../namespace-uris.js';
import { scanMarkup, type Markup } from './markup-scanner.js';
import type { StartTag } from './start-tag.js';
import { syntaxProblem } from './syntax-error.js';
import { Element, type XmlAttribute } from './xml-element.js';

export interface XmlDocument {
  readonly root: Element;
  readonly hasDoctype: boolean;
}

/** A node as fast-xml-parser gives it with `preserveOrder`: its name is the key to its children. */
type ParsedNode = Partial<Record<string, ParsedNode[]>> & { '#text'?: string } & Record<
    symbol,
    { startIndex: number } | undefined
  >;

// fast-xml-parser refuses names such as `constructor`, so none reaches it bare.
const NAME_GUARD = '_';

/** Parses well-formed XML with namespaces, and refuses all else with every problem that it could find. */
export function parseDocument(file: SourceText, limits: Limits): XmlDocument {
  const markup = scanMarkup(file, limits);
  const { XMLParser } = lazy.fastXmlParser();
  const parser = new XMLParser({
    preserveOrder: true,
    captureMetaData: true,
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
  const builder = new TreeBuilder(file, markup, XMLParser.getMetaDataSymbol() as symbol);
  const root = node && builder.element(node, undefined);
  if (!root || builder.findings.length > 0) throw errorOf(builder.findings);
  return { root, hasDoctype: markup.hasDoctype };
}

/** The root element alone. Its processing instructions become comments of their length, so offsets hold. */
function rootText({ text }: SourceText, { root: [start, end], instructions }: Markup): string {
  let result = '';
  let position = start;
  for (const [from, to] of instructions) {
    result +=
      text.slice(position, from) + (to - from < 7 ? '<?x?>'.padEnd(to - from) : `<!--${' '.repeat(to - from - 7)}-->`);
    position = to;
  }
  return result + text.slice(position, end);
}

class TreeBuilder {
  readonly findings: Finding[] = [];
  readonly #undeclared = new Set<string>();

  constructor(
    private readonly file: SourceText,
    private readonly markup: Markup,
    private readonly metadata: symbol,
  ) {}

  element(node: ParsedNode, parent: Element | undefined): Element | undefined {
    const tag = this.markup.tags.get((node[this.metadata]?.startIndex ?? NaN) + this.markup.root[0]);
    if (!tag) return undefined;
    const prefixes = prefixesOf(tag, parent?.prefixes ?? new Map([['xml', XML]]));
    const namespace = tag.name.includes(':')
      ? this.#namespaceOf(tag.name, tag.offset + 1, prefixes)
      : (prefixes.get('') ?? '');
    const element = new Element(tag.name, namespace, prefixes, parent, this.file.at(tag.offset));
    element.attributes = this.#attributes(tag, prefixes);
    for (const child of tag.selfClosing ? [] : (node[NAME_GUARD + tag.name] ?? [])) {
      const text = child['#text'];
      const content =
        text === undefined
          ? (child['#cdata']?.[0]?.['#text'] ?? this.element(child, element))
          : this.markup.entities.decode(text, tag.end, false);
      if (content !== undefined) element.content.push(content);
      if (content instanceof Element) element.children.push(content);
    }
    return element;
  }

  #attributes(tag: StartTag, prefixes: ReadonlyMap<string, string>): XmlAttribute[] {
    return tag.attributes
      .filter(({ name }) => declaredPrefix(name) === undefined)
      .map(({ name, value, offset, valueOffset }) => ({
        name,
        localName: name.slice(name.indexOf(':') + 1),
        namespaceURI: name.includes(':') ? this.#namespaceOf(name, offset, prefixes) : '',
        value,
        source: this.file.at(offset),
        valueSource: this.file.at(valueOffset),
      }));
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

function declaredPrefix(attributeName: string): string | undefined {
  return attributeName === 'xmlns' || attributeName.startsWith('xmlns:')
    ? attributeName.slice('xmlns:'.length)
    : undefined;
}

function prefixesOf(tag: StartTag, inherited: ReadonlyMap<string, string>): ReadonlyMap<string, string> {
  let own: Map<string, string> | undefined;
  for (const { name, value } of tag.attributes) {
    const prefix = declaredPrefix(name);
    if (prefix !== undefined) (own ??= new Map(inherited)).set(prefix, value.trim());
  }
  return own ?? inherited;
}
