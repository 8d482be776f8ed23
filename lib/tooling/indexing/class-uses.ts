// Finds the classes that bean files name, under every profile, and without running any code.
import path from 'node:path';
import { findingsOf } from '../../core/errors/beans-error.js';
import { DEFAULT_LIMITS } from '../../core/errors/limits.js';
import type { Finding } from '../../core/errors/problem.js';
import { folderOf, SourceText, type Source } from '../../core/places/source.js';
import type { ResourceLocator } from '../../core/resources/resource-locator.js';
import { readText } from '../../core/resources/resource.js';
import { parseProperties } from '../../core/text/properties-syntax.js';
import { variableNames } from '../../env/property-keys.js';
import { parseDocument } from '../../readers/xml/document/parse-document.js';
import type { XmlElement } from '../../readers/xml/document/xml-element.js';
import { classpathStems, exportMark, isDottedName, simpleNamesOf } from '../../reflection/loading/class-search.js';
import { canonicalSpecifier } from '../../reflection/loading/module-import.js';
import type { ModuleRequest } from '../checker/typed-project.js';
import { filesOfProject, textOrNothing } from './bean-files.js';

export interface ClassUse {
  /** As a `class` attribute has it. */
  readonly name: string;
  readonly source: Source;
  /** Whether it is only one of the names that a placeholder might give. */
  readonly isGuess?: boolean;
}

const PLACEHOLDER = /\$\{([^{}:]+)(?::([^{}]*))?\}/;

/** What a set of bean files, and all that those import, ask for. */
export class ClassUses {
  readonly classes: ClassUse[] = [];
  /** Which class each is for may show only through a parent or a factory bean, so they count for all. */
  readonly factoryMethods = new Set<string>();
  readonly scans: { readonly basePackage: string; readonly source: Source; readonly isGuess: boolean }[] = [];
  /** What is wrong with the files. They are read as far as that allows. */
  readonly findings: Finding[] = [];
  readonly #read = new Set<string>();
  #settings: string[] | undefined;

  constructor(
    private readonly folder: string,
    private readonly locator: ResourceLocator,
    readonly properties: ReadonlyMap<string, string> = new Map(),
  ) {}

  /** Reads all files that a location may name. A placeholder in it may stand for anything. */
  import(location: string, folders: readonly string[]): void {
    const pattern = location.trim().replace(new RegExp(PLACEHOLDER, 'g'), '*');
    try {
      const candidates = [pattern.replace(/^\/+/, ''), pattern, ...this.valuesOf(location.trim())];
      for (const file of candidates.flatMap((each) => this.locator.find(each, folders))) this.read(file);
    } catch (error) {
      // The start says what is wrong with a location.
      if (!findingsOf(error)) throw error;
    }
  }

  read(file: string): void {
    if (this.#read.size === this.#read.add(file).size) return;
    try {
      const text = readText(file, {
        limits: DEFAULT_LIMITS,
        warn: () => undefined,
        latin1Fallback: !file.endsWith('.xml'),
      });
      if (file.endsWith('.properties')) this.#readProperties(text);
      else if (/^\s*</.test(text.text) || file.endsWith('.xml'))
        for (const element of parseDocument(text, DEFAULT_LIMITS).root.descendants()) this.#readElement(element);
    } catch (error) {
      const findings = findingsOf(error);
      if (!findings) throw error;
      this.findings.push(...findings);
      this.#salvage(new SourceText(file, textOrNothing(file)));
    }
  }

  add(written: string, source: Source): void {
    const isGuess = PLACEHOLDER.test(written);
    for (const name of this.valuesOf(written.trim())) this.classes.push({ name, source, isGuess });
  }

  #readProperties(text: SourceText): void {
    for (const { key, value, valueSource } of parseProperties(text))
      if (key.endsWith('.(class)')) this.add(value, valueSource);
  }

  #readElement({ localName, attributes }: XmlElement): void {
    for (const { name, value, valueSource: source } of attributes) {
      if (/^([\w-]+-)?class$/.test(name)) this.add(value, source);
      else if (name === 'factory-method')
        for (const method of this.valuesOf(value.trim())) this.factoryMethods.add(method);
      else if (localName === 'import' && name === 'resource') this.import(value, [folderOf(source)]);
      else if (name === 'base-package')
        this.scans.push(
          ...this.valuesOf(value).map((basePackage) => ({ basePackage, source, isGuess: PLACEHOLDER.test(value) })),
        );
    }
  }

  /** So that an index which is made while a file is half-typed does not lose that file's packages. */
  #salvage(text: SourceText): void {
    for (const match of text.text.matchAll(/\b(class|factory-method)\s*=\s*["']([^"'<>]+)["']/g)) {
      const [, attribute, value = ''] = match;
      if (attribute === 'class') this.classes.push({ name: value.trim(), source: text.at(match.index), isGuess: true });
      else this.factoryMethods.add(value.trim());
    }
  }

  /** All that the text may come to: with the default of each placeholder, and with each value that the project gives its key. */
  valuesOf(text: string, depth = 0): string[] {
    const match = PLACEHOLDER.exec(text);
    if (!match) return [text];
    const [whole, key = '', fallback] = match;
    const values = [
      this.properties.get(key),
      fallback,
      ...variableNames(key).map((name) => process.env[name]),
      ...this.#settingsOf(key),
    ];
    const given = depth > 2 ? [] : [...new Set(values)].filter((value) => value !== undefined);
    return given.flatMap((value) =>
      this.valuesOf(
        text.replace(whole, () => value),
        depth + 1,
      ),
    );
  }

  /** Which file applies depends on the profile, and a wrong guess costs nothing. So the key's last word is sought in all. */
  #settingsOf(key: string): string[] {
    this.#settings ??= filesOfProject(this.folder, '**/{*.{properties,yml,yaml,ini,env},application*.json,.env*}').map(
      textOrNothing,
    );
    const word = /[^.]*$/.exec(key)?.[0].replace(/\W/g, '[-_]?') ?? '';
    const line = new RegExp(`${word}["']?[ \\t]*[=:][ \\t]*["']?([^\\s"',]+)`, 'gi');
    return this.#settings.flatMap((text) => Array.from(text.matchAll(line), ([, value = '']) => value));
  }
}

/** Where the class of a name may be: a module, and the way to the class from its exports. */
export interface ClassCandidate extends ModuleRequest {
  readonly exported: readonly string[];
}

export function candidatesOf({ name, source }: ClassUse, roots: readonly string[]): ClassCandidate[] {
  const folder = folderOf(source);
  const mark = exportMark(name);
  const specifier = canonicalSpecifier(name.slice(0, mark).replaceAll('\\', '/'));
  const asModule = { specifier, folder, exported: mark === undefined ? ['default'] : name.slice(mark + 1).split('.') };
  if (!isDottedName(name)) return name === '' ? [] : [asModule];
  if (/^(java|org\.springframework)\./.test(name) || name.replace(/\..*/, '').replace(/^[a-z].*/, '') in globalThis)
    return [];
  const exported = simpleNamesOf(name);
  const onClasspath = classpathStems(name, roots).flatMap(({ stem, isOwn }) =>
    ['', '.mjs', '.cjs'].flatMap((ending) =>
      [exported, ...(isOwn ? [['default', ...exported.slice(1)]] : [])].map((way) => ({
        specifier: (stem + ending).replaceAll(path.sep, '/'),
        folder,
        exported: way,
      })),
    ),
  );
  return /[A-Z]/.test(name) ? onClasspath : [...onClasspath, asModule];
}
