import type { SourceText } from '../places/source.js';
import { rangesUnderSecretKeys } from './secret-lines.js';
import { looksSecret, PLACEHOLDER_DEFAULT, SECRET_FORMS, URL_CREDENTIALS, URL_PARAMETER } from './secrets.js';

// Finds the secrets in the text of a file. It may be damaged, which is often why it is being shown.

export type Range = readonly [start: number, end: number];

// None of these waits for a closing mark.
const QUOTED = String.raw`(?<quote>["'“”‘’]?)(?<value>(?<=")[^"]*|(?<=')[^']*|[^\s>]*)`;
const NAMED_TAG = String.raw`\s(?:name|key)\s*=\s*["'](?<key>[^"']*)["'][^<>]{0,400}(?<!/)>\s*`;
const HARMLESS_ATTRIBUTE = String.raw`(?:name|key|[\w:-]*ref|[\w-]*type|index)\s*=`;
const IN_XML = [
  // One of the two attributes may be misspelt.
  new RegExp(
    String.raw`\s(?:name|key)\s*=\s*["'](?<key>[^"']*)["']\s+(?!${HARMLESS_ATTRIBUTE})[^\s=<>]+\s*=\s*${QUOTED}`,
    'dg',
  ),
  new RegExp(String.raw`\s[^\s=<>]{1,40}\s*=\s*["'](?<key>[^"']*)["']\s+value\s*=\s*${QUOTED}`, 'dg'),
  new RegExp(
    String.raw`\s[^\s=<>]{1,40}\s*=\s*["'](?<key>[^"']*)["']\s*>[^<>]{0,40}<(?!/|bean|ref)[^<>=]*>(?<value>[^<]*)`,
    'dg',
  ),
  new RegExp(String.raw`[\s>](?!id\b|class\b)[^\s=<>]{1,40}\s*=\s*["'](?<key>[^"']*)["']\s*>(?<value>[^<]*)`, 'dg'),
  new RegExp(String.raw`\sid\s*=\s*["'](?<key>[^"']*)[^<>]{0,400}?\s(?:\w+:_0|\w+:value)\s*=\s*${QUOTED}`, 'dg'),
  new RegExp(String.raw`\s(?!key(?:-type)?\s*=|[\w:.-]+-ref\s*=)(?<key>[\w:.-]{1,200})\s*=\s*${QUOTED}`, 'dg'),
  new RegExp(String.raw`\s(?:name|key)\s*=\s*["“]?'?(?<key>[^"'”\s]*)[^<>]{0,400}?\svalue\s*=\s*${QUOTED}`, 'dg'),
  new RegExp(String.raw`\svalue\s*=\s*${QUOTED}(?=[^<>]{0,400}?\s(?:name|key)\s*=\s*["'](?<key>[^"']*))`, 'dg'),
  new RegExp(String.raw`${NAMED_TAG}(?:<(?:\w+:)?value[^<>]*>)?(?<value>(?:[^<]|<!\[CDATA\[[^]*?\]\]>)*)`, 'dg'),
  new RegExp(
    String.raw`${NAMED_TAG}<(?<list>(?:\w+:)?(?:list|set|array))\b[^<>]*(?<!/)>(?<value>[^]*?)(?=</\k<list>|$)`,
    'dg',
  ),
];
const IN_KEY_VALUE_LINES = [
  /^[ \t-]*(?:export +)?(?<key>[^\s=:#!]+)[ \t]*[=: \t][ \t]*(?<value>[|>][+-]?\n(?:[ \t].*\n?)*|(?:.*\\\n)*.*)/dgm,
  /(?<key>[\w.-]{1,200})["']?[ \t]*[=:,][ \t]*["'`](?<value>[^"'`\n]*)/dg,
];
const IN_CODE = IN_KEY_VALUE_LINES.slice(1);

/** How far from a line the name that makes its value secret is looked for. */
const REACH = 8192;

/** The stretches of a file, around the part that will be shown, that hold secret values. In XML that `isDamaged`, any text near a secret name may. */
export function secretRanges(file: SourceText, start: number, end: number, isDamaged = false): Range[] {
  const base = Math.max(0, start - REACH);
  const text = file.text.slice(base, end + REACH);
  const ranges: Range[] = [];
  for (const pattern of [
    ...PATTERNS[kindOf(file)],
    URL_CREDENTIALS,
    URL_PARAMETER,
    PLACEHOLDER_DEFAULT,
    ...SECRET_FORMS,
  ]) {
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const { key, value = '' } = match.groups ?? {};
      const [low, high] = match.indices?.groups?.value ?? [0, 0];
      // The value of a harmless name may contain a secret one, so the search goes on inside it.
      if (key !== undefined && !looksSecret(key)) pattern.lastIndex = Math.max(low, match.index + 1);
      else if (!/^(\$\{[^:}]*\}|\s*)$/.test(value)) ranges.push([base + low, base + high]);
    }
  }
  const kind = kindOf(file);
  if (kind === 'lines') ranges.push(...rangesUnderSecretKeys(file, start, end));
  if (kind === 'xml' && isDamaged) ranges.push(...rangesInDamagedXml(text, base));
  return ranges.sort((a, b) => a[0] - b[0] || b[1] - a[1]);
}

const PATTERNS = { code: IN_CODE, xml: IN_XML, lines: IN_KEY_VALUE_LINES };

export function kindOf({ file, text }: SourceText): keyof typeof PATTERNS {
  if (/\.[cm]?[jt]sx?$/i.test(file)) return 'code';
  return /\.xml$/i.test(file) || /^\s*</.test(text) ? 'xml' : 'lines';
}

/** From a secret name up to the next element that has a name of its own. */
function rangesInDamagedXml(text: string, base: number): Range[] {
  const ranges: Range[] = [];
  const NEXT = /<[\w:-]+\s+(?:id|name|key)\s*=\s*"[\w.-]+"|<\/(?:bean|beans|properties)>/g;
  for (const { 0: word, index } of text.matchAll(/[\w.-]+/g)) {
    const after = index + word.length;
    if (word === 'key' || !looksSecret(word) || base + index < (ranges.at(-1)?.[1] ?? 0)) continue;
    NEXT.lastIndex = after;
    // The name may have run together with its value.
    const start = /["'=]/.test(text.charAt(after)) && !/\d/.test(word) ? after + 1 : index;
    ranges.push([base + start, base + (NEXT.exec(text)?.index ?? text.length)]);
  }
  return ranges;
}
