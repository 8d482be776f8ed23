import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, refusal } from '../errors/beans-error.js';
import { DEFAULT_LIMITS, limitExceeded, type Limits } from '../errors/limits.js';
import { warnThrough } from '../errors/logger.js';
import { displayPath, type Source, type SourceText } from '../places/source.js';
import { callbackOf } from '../runtime/callbacks.js';
import { recording } from '../runtime/recording.js';
import { readFileSync, statSync } from './file-system.js';
import { embeddedContentOf, statusInSnapshot, type FileStatus } from './snapshot.js';
import { decodeText, type DecodeOptions } from './text-decoding.js';
import { restartOnChange } from './watch-mode.js';

/** A resource says under this key which location a context should read, also to another installed copy. */
export const LOCATION: unique symbol = Symbol.for('beanwire.location');

/** A file that a location named. It need not exist. */
export class Resource {
  /** The absolute path. */
  readonly path: string;

  readonly #reading: ReadOptions;

  constructor(file: string);
  /** @internal */
  // eslint-disable-next-line @typescript-eslint/unified-signatures -- this one is left out of the declarations
  constructor(file: string, reading: ReadOptions);
  constructor(file: string, reading: ReadOptions = { limits: DEFAULT_LIMITS, warn: warnThrough() }) {
    this.path = path.resolve(file);
    this.#reading = reading;
  }

  get filename(): string {
    return path.basename(this.path);
  }

  get url(): URL {
    return pathToFileURL(this.path);
  }

  exists(): boolean {
    return isFile(this.path);
  }

  bytes(): Uint8Array {
    return bytesOf(this.path);
  }

  /** The content, decoded as bean files are, with `\n` for every line end. */
  text(encoding = this.#reading.encoding): string {
    return readText(this.path, { ...this.#reading, encoding, isData: true }).text;
  }

  toString(): string {
    return this.path;
  }

  /** @internal */
  [LOCATION](): string | URL {
    return this.url;
  }
}

/** The location of a resource. Anything else is left as it is. */
export function locationOf<T>(given: T | Resource): T | string | URL {
  return (callbackOf(given, LOCATION)?.call(given) ?? given) as T | string | URL;
}

export function statOf(file: string): FileStatus | undefined {
  try {
    return statusInSnapshot(file) ?? statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

export function isFile(file: string): boolean {
  return statOf(file)?.isFile() ?? false;
}

function bytesOf(file: string): Buffer {
  recording.recorder?.fileRead(file);
  return embeddedContentOf(file) ?? readFileSync(file);
}

export interface ReadOptions extends DecodeOptions {
  readonly limits: Limits;
  /** Where the file was named. */
  readonly from?: Source;
  /** A bean's own file, which the program may write itself. A change of it is no reason to restart. */
  readonly isData?: boolean;
}

export function readText(file: string, options: ReadOptions): SourceText {
  if (!options.isData) restartOnChange(file);
  if ((statOf(file)?.size ?? 0) > options.limits.fileSize) {
    throw limitExceeded(options.limits, 'fileSize', `The size of ${displayPath(file)}`, options.from);
  }
  let bytes: Buffer;
  try {
    bytes = bytesOf(file);
  } catch (cause) {
    const message = `${displayPath(file)} cannot be read: ${messageOf(cause)}`;
    throw refusal('no-such-resource', message, { source: options.from, cause });
  }
  return decodeText(file, bytes, options);
}
