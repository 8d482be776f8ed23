import { isAscii, isUtf8 } from 'node:buffer';

// A file gets lines in two encodings when one tool appends to what another wrote, as `>>` in Windows PowerShell does.

export interface EncodedLine {
  readonly bytes: Buffer;
  readonly encoding: string;
}

const LINE_FEED = 0x0a;

/** The lines of a file with their encodings, if those differ. `marked` is the encoding that the file starts in. */
export function linesInMixedEncodings(
  bytes: Buffer,
  marked: string | undefined,
  takesLatin1 = false,
): EncodedLine[] | undefined {
  const startsWide = marked === 'utf-16le';
  const mayBeMixed =
    startsWide || ((marked ?? 'utf-8') === 'utf-8' && (bytes.includes(0) || (takesLatin1 && !isUtf8(bytes))));
  if (!mayBeMixed) return undefined;

  const lines: EncodedLine[] = [];
  for (let start = 0; start < bytes.length;) {
    const feed = bytes.indexOf(LINE_FEED, start);
    const narrow = bytes.subarray(start, feed === -1 ? bytes.length : feed + 1);
    const hasZero = narrow.includes(0) || (feed !== -1 && bytes[feed + 1] === 0);
    // Chinese text in UTF-16 has no zero bytes either, but is hardly a setting when it is read as UTF-8.
    const isWide =
      hasZero || (startsWide && !(isUtf8(narrow) && /^(\s*$|[\s#!;[]|[\w.-]+\s*[=:])/.test(narrow.toString())));
    const line = isWide ? bytes.subarray(start, endOfWideLine(bytes, start)) : narrow;
    // A stray zero byte is damage, which the reader of the format reports.
    if (isWide && !startsWide && (line.length % 2 === 1 || line.filter((byte) => byte === 0).length * 4 < line.length))
      return undefined;
    if (!isWide && !isUtf8(line) && !takesLatin1) return undefined;
    lines.push({ bytes: line, encoding: isWide ? 'utf-16le' : isUtf8(line) ? 'utf-8' : 'windows-1252' });
    start += line.length;
  }

  // ASCII lines are the same in UTF-8 and in Latin-1.
  const hasWide = lines.some(({ encoding }) => encoding === 'utf-16le');
  const telling = lines.filter((line) => hasWide || !isAscii(line.bytes));
  return new Set(telling.map(({ encoding }) => encoding)).size > 1 ? lines : undefined;
}

function endOfWideLine(bytes: Buffer, start: number): number {
  for (let at = start; at + 1 < bytes.length; at += 2)
    if (bytes[at] === LINE_FEED && bytes[at + 1] === 0) return at + 2;
  return bytes.length;
}
