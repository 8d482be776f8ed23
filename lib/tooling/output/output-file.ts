import { mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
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

/** What an earlier run has written, if anything. A checkout may have changed its line ends. */
export function earlierOutput(file: string): string | undefined {
  return isFile(file)
    ? readFileSync(file, 'utf8')
        .replace(/^\uFEFF/, '')
        .replaceAll('\r\n', '\n')
    : undefined;
}

/** The failure of `--check`. */
export function outOfDate(file: string): Error {
  const message = `${displayPath(file)} ${isFile(file) ? 'is out of date' : 'does not exist'}.`;
  return refusal('failed', message, { hint: 'Run the same command without --check.' });
}

/** @throws BeansError if the file has text that the command has not written. */
export function refuseToOverwrite(file: string, isGenerated: (text: string) => boolean): void {
  const content = earlierOutput(file);
  if (content?.trim() && !isGenerated(content))
    throw refusal('bad-argument', `${displayPath(file)} was not written by this command, and would be lost.`, {
      hint: 'Choose another name for --out.',
    });
}
