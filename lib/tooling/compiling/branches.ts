import path from 'node:path';
import type { CompiledBeanFile } from '../../compiled/wiring-format.js';
import { findingsOf } from '../../core/errors/beans-error.js';
import { ProblemList } from '../../core/errors/problem-list.js';
import type { Finding } from '../../core/errors/problem.js';
import type { Source } from '../../core/places/source.js';
import type { ResourceLocator } from '../../core/resources/resource-locator.js';
import type { Survey } from '../../readers/inspection.js';
import { preparePropertiesFile } from '../../readers/properties/prepare-properties.js';
import { readPropertiesDocument } from '../../readers/properties/read-properties-document.js';
import { Reading, type Format } from '../../readers/reading.js';
import { prepareXmlFile } from '../../readers/xml/prepare-xml.js';
import { readDocument } from '../../readers/xml/read-document.js';
import { isBeanFile } from '../indexing/bean-files.js';

const PLACEHOLDER = /\$\{(?:[^{}]|\$\{[^{}]*\})*\}/g;

/** Has a context take every branch that depends on the environment, or none of them, and keeps the bean files that it reads. */
export class Branches implements Survey {
  /** Whether anything that was read depends on the environment. */
  hasBranched = false;
  /** By their absolute paths. */
  readonly beanFiles = new Map<string, CompiledBeanFile>();
  /** What is wrong with the text of those, whatever their placeholders come to. */
  readonly syntaxFindings = new Set<Finding>();
  readonly propertyFiles = new Set<string>();
  /** Set once the context is made. */
  locator: ResourceLocator | undefined;

  constructor(
    private readonly takesAll: boolean,
    /** What the project's own settings make of a text with placeholders. */
    private readonly valuesOf: (text: string) => string[],
  ) {}

  takesBranch(): boolean {
    this.hasBranched = true;
    return this.takesAll;
  }

  beanFilesFor(location: string, folders: readonly string[]): string[] {
    return this.takesBranch()
      ? this.#filesFor(location.replace(/^\/+(?=\$\{)/, ''), folders, true).filter(isBeanFile)
      : [];
  }

  notePropertyFile(location: string, folders: readonly string[]): void {
    for (const file of this.#filesFor(location, folders, false)) this.propertyFiles.add(file);
  }

  async readBeanFile(reading: Reading, file: string, format: Format, from: Source | undefined): Promise<void> {
    const own = new Reading(reading.host, new ProblemList());
    const prepared = format === '.xml' ? await prepareXmlFile(own, file, from) : preparePropertiesFile(own, file, from);
    if (!prepared || own.problems.size > 0) this.#keepProblems(file, own.problems, reading.problems);
    if (!prepared) return;
    const { document, text } = prepared;
    if (own.problems.size === 0)
      this.beanFiles.set(file, { path: file, ...('nodes' in document ? { xml: document } : { properties: document }) });
    if ('nodes' in document) await readDocument(reading, document, file, text);
    else readPropertiesDocument(reading, document, file, text);
  }

  #keepProblems(file: string, own: ProblemList, all: ProblemList): void {
    const findings = findingsOf(own.toError()) ?? [];
    for (const finding of findings) this.syntaxFindings.add(finding);
    all.add(...findings);
    if (own.definitionsLost) all.noteLostDefinitions();
    const problems = findings.map(
      ({ code, message, source }) => [code, message, source?.line ?? 1, source?.column ?? 1] as const,
    );
    this.beanFiles.set(file, { path: file, problems });
  }

  /** A placeholder may stand for any part of a name. One that is the whole name matches only what `isToldByContent`. */
  #filesFor(location: string, folders: readonly string[], isToldByContent: boolean): string[] {
    // One that is a whole folder may be several.
    const pattern = location
      .trim()
      .replace(PLACEHOLDER, '*')
      .replace(/(?<=\/)\*(?=\/)/g, '**');
    const isOpen = path.basename(pattern.replace(/^\w+\*?:/, '')) === '*';
    const relative = pattern.replace(/^\/+/, '');
    // A wildcard just below the machine's root would search all of it.
    const patterns = isOpen && !isToldByContent ? [] : relative.startsWith('*') ? [relative] : [relative, pattern];
    return [...new Set([...patterns, ...this.valuesOf(location.trim())].flatMap((each) => this.#find(each, folders)))];
  }

  #find(location: string, folders: readonly string[]): string[] {
    try {
      return this.locator?.find(location, folders) ?? [];
    } catch (error) {
      // The start says what is wrong with a location.
      if (findingsOf(error)) return [];
      throw error;
    }
  }
}
