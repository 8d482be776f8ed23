import type { SourceText } from '../places/source.js';
import { kebabCase } from '../text/words.js';

export const MASK = '****';

type Range = readonly [start: number, end: number];

const SECRET_NAME =
  /pass(?:word|wd|phrase)|(?:^|[^a-z])pass(?![a-z])|pwd|secret|token|credential|authorization|(?:^|[^a-z]|api|access|private)keys?(?![a-z])/;
// People leave a '/' or a '#' in a password unescaped. A colon with digits before a '/' is a port.
const URL_CREDENTIALS = /:\/\/(?<value>[^\s/?#:"'<>]{0,256}:(?!\d+[/?#])[^\s"'<>]{0,512}|[^\s/?#"'<>]{1,512})@/dg;
const URL_PARAMETER = /[?&;](?<key>[\w.-]{1,64})=(?<value>[^\s&;"'<>]+)/dg;
const PLACEHOLDER_DEFAULT = /\$\{(?<key>[^:{}\s]{1,200}):(?<value>[^}\n]+)/dg;

// The text may be malformed, which is often why it is being shown, so none of these waits for a closing mark.
const QUOTED = String.raw`(?<quote>["'“”‘’]?)(?<value>(?<=")[^"]*|(?<=')[^']*|[^\s>]*)`;
const NAMED_TAG = String.raw`\s(?:name|key)\s*=\s*["'](?<key>[^"']*)["'][^<>]{0,400}(?<!/)>\s*`;
const IN_XML = [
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

export function looksSecret(name: string): boolean {
  return SECRET_NAME.test(kebabCase(name));
}

/** Masks the user and password, and secret parameters, of any URL in the text. */
export function maskCredentials(text: string): string {
  if (!text.includes('://')) return text;
  return text
    .replace(URL_CREDENTIALS, `://${MASK}@`)
    .replace(URL_PARAMETER, (whole, key: string) => (looksSecret(key) ? `${whole.charAt(0)}${key}=${MASK}` : whole));
}

/** Masks what a value shows to be secret itself: as above, `password=...` in a connection string, and `${password:...}`. */
export function maskWithin(text: string): string {
  const maskValue = (whole: string, key: string, value: string): string =>
    looksSecret(key) ? whole.slice(0, -value.length) + MASK : whole;
  return maskCredentials(text)
    .replace(PLACEHOLDER_DEFAULT, maskValue)
    .replace(/(?<![\w.-])([\w.-]{1,64})(?:[ \t]*=|":)[ \t]*("[^"]*"|[^;&\n]+)/g, (whole, key: string, value: string) =>
      looksSecret(key) ? maskValue(whole, key, value) : whole.slice(0, -value.length) + maskPairs(value),
    );
}

/** Pairs may also be set apart by spaces or commas. */
function maskPairs(text: string): string {
  return text.replace(
    /(?<![\w.-])([\w.-]{1,64})([ \t]*=[ \t]*|":[ \t]*)("[^"]*"|[^\s,]+)/g,
    (whole, key: string, sign: string) => (looksSecret(key) ? key + sign + MASK : whole),
  );
}

/** The stretches of a file, around the part that will be shown, that hold secret values. */
export function secretRanges(file: SourceText, start: number, end: number): Range[] {
  const base = Math.max(0, start - REACH);
  const text = file.text.slice(base, end + REACH);
  const ranges: Range[] = [];
  for (const pattern of [...patternsFor(file), URL_CREDENTIALS, URL_PARAMETER, PLACEHOLDER_DEFAULT]) {
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      const { key, value = '' } = match.groups ?? {};
      const [low, high] = match.indices?.groups?.value ?? [0, 0];
      // The value of a harmless name may contain a secret one, so the search goes on inside it.
      if (key !== undefined && !looksSecret(key)) pattern.lastIndex = Math.max(low, match.index + 1);
      else if (!/^(\$\{[^:}]*\}|\s*)$/.test(value)) ranges.push([base + low, base + high]);
    }
  }
  return ranges.sort((a, b) => a[0] - b[0] || b[1] - a[1]);
}

function patternsFor({ file, text }: SourceText): RegExp[] {
  if (/\.[cm]?[jt]sx?$/i.test(file)) return IN_CODE;
  return /\.xml$/i.test(file) || /^\s*</.test(text) ? IN_XML : IN_KEY_VALUE_LINES;
}
