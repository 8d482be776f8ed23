import { refusal, type BeansError } from '../../core/errors/beans-error.js';
import { limitExceeded, type Limits } from '../../core/errors/limits.js';
import type { Warn } from '../../core/errors/logger.js';
import type { Source, SourceText } from '../../core/places/source.js';
import { childKey, joinedList, type PropertyEntry } from '../property-source.js';

export interface FormatOptions {
  readonly limits: Limits;
  readonly warn: Warn;
}

/** Reads one built-in format, and gives the entries of each document. Of entries with one key, the last wins. */
export type Format = (file: SourceText, options: FormatOptions) => PropertyEntry[][];

/** One node of a nested format. Its children are made on demand, since aliases can make a tree of any size. */
export type TreeNode = { readonly source: Source } & (
  | { readonly text: string }
  | { readonly items: () => TreeNode[] }
  | { readonly members: () => (readonly [name: string, node: TreeNode])[] }
);

export function malformed(message: string, source: Source, hint: string): BeansError {
  return refusal('properties-syntax', message, { source, hint });
}

/** The entries of a nested document, with dotted keys. Values stay as they are written: `01234` and `1.10` lose nothing. */
export function flattenTree(root: TreeNode, file: SourceText, limits: Limits): PropertyEntry[] {
  if (!('members' in root))
    throw malformed('A property file has keys at its top level.', root.source, 'Put this under a key.');
  const entries: PropertyEntry[] = [];
  // Without aliases, a file cannot have more nodes and text than it has characters.
  let budget = file.text.length * 2 + limits.valueSize;
  const visit = (key: string, node: TreeNode, depth: number): void => {
    budget -= 'text' in node ? node.text.length + 2 : 2;
    if (budget < 0) throw limitExceeded(limits, 'valueSize', 'Expanding the aliases of this file', node.source);
    if (depth > limits.xmlDepth) throw limitExceeded(limits, 'xmlDepth', 'The nesting of this file', node.source);
    if ('text' in node) entries.push({ key, value: node.text, source: node.source });
    else if ('members' in node)
      for (const [name, member] of node.members()) visit(childKey(key, name), member, depth + 1);
    else {
      const first = entries.length;
      const items = node.items();
      items.forEach((item, index) => visit(`${key}[${index}]`, item, depth + 1));
      if (entries.length - first === items.length)
        entries.push(...joinedList(key, entries.slice(first), items.length, node.source));
    }
  };
  visit('', root, 0);
  return entries;
}
