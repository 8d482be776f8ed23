import { createHash } from 'node:crypto';

/** Tells whether a file has changed. A checkout may have given it other line ends, or a byte-order mark. */
export function contentHash(text: string): string {
  const normalized = text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
  return createHash('sha256').update(normalized).digest('base64url').slice(0, 22);
}
