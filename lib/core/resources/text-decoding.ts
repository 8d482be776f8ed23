import { isAscii, isUtf8 } from 'node:buffer';
import { refusal } from '../errors/beans-error.js';
import type { Warn } from '../errors/logger.js';
import { SourceText } from '../places/source.js';
import { linesInMixedEncodings } from './mixed-encodings.js';

export interface DecodeOptions {
  /** What the user says the encoding is. A byte-order mark still wins. */
  readonly encoding?: string;
  /** Whether bytes that are not UTF-8 are taken as Latin-1, as in Java's properties files. */
  readonly latin1Fallback?: boolean;
  readonly warn: Warn;
}

const SIGNATURES: readonly (readonly [start: RegExp, encoding: string])[] = [
  [/^efbbbf/, 'utf-8'],
  [/^(fffe0000|..000000)/, 'utf-32le'],
  [/^(0000feff|000000..)/, 'utf-32be'],
  [/^(fffe|..00..00)/, 'utf-16le'],
  [/^(feff|00..00..)/, 'utf-16be'],
];

/** Names that Java knows and `TextDecoder` does not. */
const JAVA_NAMES: Readonly<Record<string, string>> = {
  iso8859_1: 'latin1',
  'latin-1': 'latin1',
  ms936: 'gbk',
  cp936: 'gbk',
  cp932: 'shift_jis',
  ms949: 'euc-kr',
  cp949: 'euc-kr',
  euc_jp: 'euc-jp',
};

/** The one place where bytes become text. The result has no byte-order mark, and its lines end in `\n`. */
export function decodeText(file: string, bytes: Buffer, options: DecodeOptions): SourceText {
  const head = bytes.toString('hex', 0, 4);
  const marked = SIGNATURES.find(([start]) => start.test(head))?.[1];
  const mixed =
    options.encoding === undefined ? linesInMixedEncodings(bytes, marked, options.latin1Fallback) : undefined;
  if (mixed) {
    const text = new SourceText(file, normalize(mixed.map((line) => decode(file, line.bytes, line.encoding)).join('')));
    const change = mixed.findIndex(({ encoding }) => encoding !== mixed[0]?.encoding);
    const encodings = [...new Set(mixed.map(({ encoding }) => encoding.toUpperCase()))].join(' and ');
    options.warn(
      `This file mixes ${encodings}. Each line is read in its own. Save it as UTF-8.`,
      text.at(text.startOfLine(change + 1)),
    );
    return text;
  }

  const encoding = marked ?? chooseEncoding(file, bytes, options);
  const text = encoding.startsWith('utf-32') ? decodeUtf32(file, bytes, encoding) : decode(file, bytes, encoding);
  return new SourceText(file, normalize(text));
}

function chooseEncoding(file: string, bytes: Buffer, { encoding, latin1Fallback, warn }: DecodeOptions): string {
  const start = { file, line: 1, column: 1 };
  const stated = encoding ?? /^\s*<\?xml[^>]*\sencoding\s*=\s*["']([^"']*)/.exec(bytes.toString('latin1', 0, 512))?.[1];
  if (stated === undefined) {
    if (!latin1Fallback || isUtf8(bytes)) return 'utf-8';
    warn('This file is not UTF-8, so it is read as Latin-1. Save it as UTF-8, or state its encoding.', start);
    return 'windows-1252';
  }
  const known = canonicalName(stated);
  if (known === undefined) {
    throw refusal('bad-encoding', `The encoding '${stated}' is not known.`, {
      source: start,
      hint: 'Use a name such as UTF-8, ISO-8859-1, windows-1252, GBK or Shift_JIS.',
    });
  }
  // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
  if (known.startsWith('utf-16')) return encoding === undefined ? 'utf-8' : known;
  if (/ascii/i.test(stated)) return 'utf-8';
  if (known !== 'utf-8' && !isAscii(bytes) && isUtf8(bytes)) {
    warn(`This file is read as ${stated}, as stated, but its bytes look like UTF-8. Its text may be garbled.`, start);
  }
  return known;
}

function canonicalName(label: string): string | undefined {
  try {
    return new TextDecoder(JAVA_NAMES[label.toLowerCase()] ?? label).encoding;
  } catch {
    return undefined;
  }
}

function decode(file: string, bytes: Buffer, encoding: string): string {
  if (encoding === 'utf-8' && isUtf8(bytes)) return bytes.toString();
  try {
    return decodeAsStream(bytes, encoding, true);
  } catch {
    const damaged = new SourceText(file, normalize(decodeAsStream(bytes, encoding, false)));
    throw refusal('bad-encoding', `These bytes are not valid ${encoding.toUpperCase()}.`, {
      source: damaged.at(Math.max(0, damaged.text.indexOf('\uFFFD'))),
      hint: 'Save the file as UTF-8, or state the encoding that it has, such as windows-1252.',
    });
  }
}

/** Outside of streaming, some Node releases decode windows-1252 as Latin-1 and lose the euro sign and curly quotes. */
function decodeAsStream(bytes: Buffer, encoding: string, fatal: boolean): string {
  const decoder = new TextDecoder(encoding, { fatal });
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function decodeUtf32(file: string, bytes: Buffer, encoding: string): string {
  let text = '';
  try {
    for (let offset = 0; offset < bytes.length; offset += 4) {
      text += String.fromCodePoint(encoding === 'utf-32le' ? bytes.readUInt32LE(offset) : bytes.readUInt32BE(offset));
    }
    return text;
  } catch {
    throw refusal('bad-encoding', 'This file starts like UTF-32, but is not valid as that. It may not be text.', {
      source: { file, line: 1, column: 1 },
      hint: 'Save the file as UTF-8.',
    });
  }
}

/** Files that have been joined have a byte-order mark at the start of each. */
function normalize(text: string): string {
  return text.replace(/\r\n?/g, '\n').replace(/^\uFEFF+/gm, '');
}
