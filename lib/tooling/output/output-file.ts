import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf, refusal } from '../../core/errors/beans-error.js';
import { displayPath } from '../../core/places/source.js';
import { isFile, statOf } from '../../core/resources/resource.js';

/** An application that starts meanwhile finds the old file or the new one, and never a part. */
export function writeWhole(file: string, text: string): void {
  // A device such as /dev/stdout must not be replaced.
  const draft = statOf(file) && !isFile(file) ? file : `${file}.${process.pid}.tmp`;
  try {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(draft, text);
    if (draft !== file) renameSync(draft, file);
  } catch (cause) {
    if (draft !== file && isFile(draft)) rmSync(draft);
    throw refusal('failed', `${displayPath(file)} cannot be written: ${messageOf(cause)}`, { cause });
  }
}
