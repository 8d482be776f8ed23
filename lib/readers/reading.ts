import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { errorOf, refusal, withLocation } from '../core/errors/beans-error.js';
import { limitExceeded } from '../core/errors/limits.js';
import type { ProblemList } from '../core/errors/problem-list.js';
import { displayPath, folderOf, type Source } from '../core/places/source.js';
import { isFile } from '../core/resources/resource.js';
import { Feature } from '../core/runtime/feature.js';
import { quotedList } from '../core/text/words.js';
import type * as PropertiesReader from './properties/read-properties.js';
import type { BeanDefinitionReaderClass, ReaderHost } from './reader-host.js';
import type * as XmlReader from './xml/read-xml.js';

export const BEAN_FILES = /* @__PURE__ */ new Feature<{
  xml(): Promise<typeof XmlReader>;
  properties(): Promise<typeof PropertiesReader>;
}>('reading a bean file that was not compiled');

export type Location = string | URL;

export type Format = '.xml' | '.properties';

export interface ReadRequest {
  /** Where a plain relative location starts from. */
  readonly folders: readonly string[];
  /** The format, whatever the extension. */
  readonly format?: Format;
  /** The reader, whatever the extension. */
  readonly reader?: BeanDefinitionReaderClass;
  readonly from?: Source;
}

/** One pass of reading, with the files that it imports. Problems are collected, and it goes on to the next file. */
export class Reading {
  readonly #open: string[] = [];
  #filesRead = 0;

  constructor(
    readonly host: ReaderHost,
    readonly problems: ProblemList,
  ) {}

  get filesRead(): number {
    return this.#filesRead;
  }

  async read(location: Location, request: ReadRequest): Promise<void> {
    await this.#collecting(async () => {
      for (const file of this.#filesOf(location, request)) await this.#collecting(() => this.#readFile(file, request));
    });
  }

  #filesOf(location: Location, { folders, from }: ReadRequest): string[] {
    const { locator, compiledFiles, survey } = this.host;
    if (survey && hasPlaceholder(location))
      return survey.beanFilesFor(location, folders).filter((file) => !this.#open.includes(file));
    const text = this.#textOf(location, from);
    const compiled = compiledFiles.size > 0 ? locator.find(text, folders, from, (file) => compiledFiles.has(file)) : [];
    return compiled.length > 0 ? compiled : locator.require(text, folders, from);
  }

  /** Reads what one file imports. As in Spring, a leading slash still means "from here". */
  async importFrom(location: string, from: Source): Promise<void> {
    await this.#collecting(async () => {
      const folders = [folderOf(from)];
      if (this.host.survey && hasPlaceholder(location)) return this.read(location, { folders, from });
      const resolved = this.#textOf(location, from);
      const relative = resolved.replace(/^\/+/, '');
      const { locator } = this.host;
      const isAbsolute =
        relative !== resolved &&
        locator.find(relative, folders).length === 0 &&
        locator.find(resolved, folders).length > 0;
      await this.read(isAbsolute ? resolved : relative, { folders, from });
    });
  }

  #textOf(location: Location, from: Source | undefined): string {
    if (location instanceof URL) return location.protocol === 'file:' ? fileURLToPath(location) : location.href;
    if (isExistingPath(location)) return location;
    try {
      return this.host.environment.resolveRequiredPlaceholders(location.replaceAll('\\', '/'));
    } catch (error) {
      const why = "Bean files are read before a configurer's files, so only the environment counts here.";
      const findings = withLocation(error, 'unresolved-placeholder', `'${location}' cannot be read`, from);
      throw errorOf(findings.map((finding) => ({ ...finding, message: `${finding.message}\n${why}` })));
    }
  }

  async #readFile(file: string, request: ReadRequest): Promise<void> {
    const { from } = request;
    if (this.#open.includes(file)) {
      const loop = [...this.#open.slice(this.#open.indexOf(file)), file].map(displayPath).join(' -> ');
      throw refusal('import-cycle', `These files import each other:\n${loop}`, {
        source: from,
        hint: 'Remove one import: beans see each other without it.',
      });
    }
    if (this.#open.length > this.host.limits.importDepth)
      throw limitExceeded(this.host.limits, 'importDepth', 'The nesting of imports', from);
    this.#filesRead++;
    this.#open.push(file);
    try {
      await this.#dispatch(file, request);
    } finally {
      this.#open.pop();
    }
  }

  async #dispatch(file: string, { format, reader, from }: ReadRequest): Promise<void> {
    const { readers, registry, compiledFiles, survey } = this.host;
    const extension = format ?? path.extname(file).toLowerCase();
    const Reader = reader ?? (format ? undefined : readers.get(extension));
    if (Reader) {
      try {
        await new Reader(registry).loadBeanDefinitions(file);
      } catch (error) {
        throw errorOf(
          withLocation(error, 'failed', `${Reader.name} could not read this file`, { file, line: 1, column: 1 }),
        );
      }
    } else if (compiledFiles.has(file)) {
      await compiledFiles.get(file)?.(this);
    } else if (extension === '.properties') {
      if (survey) await survey.readBeanFile(this, file, extension, from);
      else (await BEAN_FILES.get().properties()).readProperties(this, file, from);
    } else if (extension === '.xml' || this.#open.length > 1) {
      if (survey) await survey.readBeanFile(this, file, '.xml', from);
      else await (await BEAN_FILES.get().xml()).readXml(this, file, from);
    } else {
      throw refusal('unknown-format', `There is no reader for ${displayPath(file)}.`, {
        source: from,
        hint: `The extensions with a reader are ${quotedList(['.xml', '.properties', ...readers.keys()])}. Add one in the 'readers' option.`,
      });
    }
  }

  async #collecting(step: () => Promise<void>): Promise<void> {
    try {
      await step();
    } catch (error) {
      this.problems.absorb(error);
      this.problems.noteLostDefinitions();
    }
  }
}

/** A folder may have `${` in its name. */
function isExistingPath(location: string): boolean {
  return path.isAbsolute(location) && isFile(location);
}

function hasPlaceholder(location: Location): location is string {
  return typeof location === 'string' && location.includes('${') && !isExistingPath(location);
}
