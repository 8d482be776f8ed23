import type * as Yaml from 'yaml';
import { limitExceeded, type Limits } from '../../core/errors/limits.js';
import type { Source, SourceText } from '../../core/places/source.js';
import loadYaml from '../../core/runtime/lazy-yaml.cjs';
import { flattenTree, malformed, type Format, type TreeNode } from './format.js';
import { parseLeniently } from './yaml-indentation.js';

type Member = readonly [name: string, node: TreeNode];

export const readYaml: Format = (file, { limits }) => {
  const tooDeep = () => limitExceeded(limits, 'xmlDepth', 'The nesting of this file', file.at(0));
  try {
    const { documents, placeOf } = parseLeniently(file);
    return documents.map((document) => {
      const [error] = document.errors;
      if (error?.code === 'RESOURCE_EXHAUSTION') throw tooDeep();
      if (error)
        throw malformed(
          `This is not YAML: ${error.message.split('\n')[0]}.`,
          placeOf(error.pos[0]),
          hintFor(file, placeOf(error.pos[0])),
        );
      const root = new YamlTree(placeOf, document, limits).of(document.contents, 0);
      return 'text' in root && root.text === '' ? [] : flattenTree(root, file, limits);
    });
  } catch (error) {
    throw error instanceof RangeError ? tooDeep() : error;
  }
};

/** What text that was copied from a web page or a chat brings with it is hard to see. */
function hintFor(file: SourceText, { line }: Source): string {
  const nearby = file.text.slice(file.startOfLine(Math.max(1, line - 1)), file.startOfLine(line + 2));
  if (nearby.includes('\u00a0')) return 'There is a no-break space here. Replace it with a plain space.';
  if (/^```/m.test(nearby)) return 'Remove the lines with ```, which are Markdown.';
  return 'Check the indentation, which is made of spaces, and the quotes.';
}

class YamlTree {
  readonly #yaml = loadYaml();
  readonly #targets = new Map<Yaml.Alias, Yaml.Node | undefined>();
  readonly #members = new Map<Yaml.YAMLMap, Member[]>();

  constructor(
    private readonly placeOf: (offset: number) => Source,
    document: Yaml.Document,
    private readonly limits: Limits,
  ) {
    const anchors = new Map<string, Yaml.Node>();
    this.#yaml.visit(document, {
      Alias: (_, alias) => void this.#targets.set(alias, anchors.get(alias.source)),
      Value(_, node) {
        if (node.anchor) anchors.set(node.anchor, node);
      },
    });
  }

  /** `offset` is the place of a value that is left out. */
  of(node: unknown, offset: number): TreeNode {
    const { isAlias, isMap, isNode, isScalar, isSeq } = this.#yaml;
    const start = (isNode(node) ? node.range?.[0] : undefined) ?? offset;
    const source = this.placeOf(start);
    if (isAlias(node)) {
      const target = this.#targets.get(node);
      if (!target)
        throw malformed('This alias has no anchor above it.', source, "Text that starts with '*' needs quotes.");
      return this.of(target, start);
    }
    if (isSeq(node)) return { source, items: () => node.items.map((item) => this.of(item, start)) };
    if (isMap(node)) return { source, members: () => this.#membersOf(node, start, 0) };
    if (!isScalar(node)) return { text: '', source };
    // `!secret` reads as a tag, and its value would be lost without a word.
    if (node.tag !== undefined && !node.tag.startsWith('tag:yaml.org'))
      throw malformed(
        'This value has a tag, which means nothing here.',
        source,
        "Text that starts with '!' needs quotes.",
      );
    const text = node.source ?? '';
    return { text: node.type === 'PLAIN' && /^(~|null|Null|NULL)$/.test(text) ? '' : text, source };
  }

  /** With what `<<` merges in. A map's own keys win over merged ones, and earlier merged ones over later. */
  #membersOf(map: Yaml.YAMLMap, offset: number, depth: number): Member[] {
    const known = this.#members.get(map);
    if (known) return known;
    if (depth > this.limits.xmlDepth)
      throw limitExceeded(this.limits, 'xmlDepth', 'The nesting of merges', this.placeOf(offset));
    const own = new Map<string, TreeNode>();
    const merged: Member[][] = [];
    for (const { key, value } of map.items) {
      const name = this.of(key, offset);
      if (!('text' in name))
        throw malformed('A key has to be text.', name.source, "A value that starts with '{' or '[' needs quotes.");
      // To YAML, the no-break space of text copied from a web page is part of the key.
      const text = this.#yaml.isScalar(key) && key.type === 'PLAIN' ? name.text.trim() : name.text;
      if (own.has(text))
        throw malformed(`The key '${text}' is there twice.`, name.source, 'Join the two, or remove one.');
      if (text !== '<<') own.set(text, this.of(value, offset));
      else
        merged.unshift(
          ...this.#mergedMaps(value, name)
            .map((other) => this.#membersOf(other, offset, depth + 1))
            .reverse(),
        );
    }
    const members = [...new Map([...merged.flat(), ...own])];
    this.#members.set(map, members);
    return members;
  }

  #mergedMaps(value: unknown, { source }: TreeNode): Yaml.YAMLMap[] {
    const { isAlias, isMap, isSeq } = this.#yaml;
    return (isSeq(value) ? value.items : [value]).map((item) => {
      const target = isAlias(item) ? this.#targets.get(item) : item;
      if (isMap(target)) return target;
      throw malformed("'<<' merges maps only.", source, 'Give it the alias of a map.');
    });
  }
}
