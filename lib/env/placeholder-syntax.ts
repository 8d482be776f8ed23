import { isVariableName } from './property-keys.js';

/** The marks of a placeholder. */
export interface PlaceholderSyntax {
  readonly prefix: string;
  readonly suffix: string;
  /** Starts the default. Empty text turns defaults off. */
  readonly separator: string;
}

export const DEFAULT_SYNTAX: PlaceholderSyntax = { prefix: '${', suffix: '}', separator: ':' };

export type Segment =
  | { readonly kind: 'text'; readonly text: string }
  /** A prefix that a backslash protects. */
  | { readonly kind: 'escaped'; readonly text: string }
  /** `text` is the whole placeholder as written. Its key and fallback may hold further placeholders. */
  | { readonly kind: 'placeholder'; readonly text: string; readonly key: string; readonly fallback?: string };

const OPENERS: Partial<Record<string, string>> = { '}': '{', ']': '[', ')': '(' };

/** Splits text at its outermost placeholders. One that is never closed is plain text. */
export function splitPlaceholders(text: string, syntax: PlaceholderSyntax): Segment[] {
  const { prefix, suffix, separator } = syntax;
  const segments: Segment[] = [];
  let position = 0;
  for (let start = text.indexOf(prefix); start !== -1; start = text.indexOf(prefix, position)) {
    const before = text.slice(position, start);
    const inside = start + prefix.length;
    // Two backslashes stand for one, so that a Windows path can go on with a placeholder.
    if (before.endsWith('\\') && !before.endsWith('\\\\')) {
      segments.push({ kind: 'text', text: before.slice(0, -1) }, { kind: 'escaped', text: prefix });
      position = inside;
      continue;
    }
    const { end, split } = findEnd(text, inside, syntax);
    if (end === undefined) break;
    position = end + suffix.length;
    segments.push(
      { kind: 'text', text: before.endsWith('\\') ? before.slice(0, -1) : before },
      {
        kind: 'placeholder',
        text: text.slice(start, position),
        key:
          separator === ''
            ? text.slice(inside, end)
            : text.slice(inside, split ?? end).replaceAll(`\\${separator}`, separator),
        fallback: split === undefined ? undefined : text.slice(split + separator.length, end),
      },
    );
  }
  segments.push({ kind: 'text', text: text.slice(position) });
  return segments.filter((segment) => segment.text !== '');
}

/** Brackets inside a placeholder pair up, so a default may be `#{2 + 1}` or JSON. */
function findEnd(text: string, from: number, syntax: PlaceholderSyntax): { end?: number; split?: number } {
  const { prefix, suffix, separator } = syntax;
  const bracket = OPENERS[suffix];
  const opener = bracket !== undefined && prefix.endsWith(bracket) ? bracket : prefix;
  let depth = 0;
  let split: number | undefined;
  for (let index = from; index < text.length; index++) {
    if (text.startsWith(suffix, index)) {
      if (depth-- === 0) return { end: index, split };
      index += suffix.length - 1;
    } else if (text.startsWith(opener, index)) {
      depth++;
      index += opener.length - 1;
    } else if (depth === 0 && separator !== '' && text.startsWith(separator, index)) {
      if (!text.startsWith(suffix, index) && text[index - 1] !== '\\') split ??= index;
    }
  }
  return {};
}

/** `${NAME:-word}` and its kin: `-` gives a default, `+` gives the word if the name is set, and `?` insists on the name. */
export interface ShellExpansion {
  readonly name: string;
  readonly operator: string;
  readonly word: string;
  /** Without the colon, an empty value counts as set. */
  readonly takesEmpty: boolean;
}

export function shellExpansionOf(placeholder: string): ShellExpansion | undefined {
  const [, name, colon, operator = '', word = ''] = /^\$\{([\w.]+)(:?)([-+?=])(.*)\}$/s.exec(placeholder) ?? [];
  // `${pool-size}` is a key.
  if (name === undefined || (!colon && !isVariableName(name))) return undefined;
  return { name, operator, word, takesEmpty: !colon };
}
