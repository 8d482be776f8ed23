import { refusal } from '../../core/errors/beans-error.js';
import type { Warn } from '../../core/errors/logger.js';
import { displayPlace, placeKey, TextPosition, type Source } from '../../core/places/source.js';
import { describeKind } from '../../core/runtime/objects.js';
import { isBeanDefinition, statedClassName, type BeanDefinition } from '../definition/bean-definition.js';
import { Aliases } from './aliases.js';

export interface DefinitionsOptions {
  readonly allowOverriding: boolean;
  readonly warn: Warn;
  /** Told of each name whose meaning has changed. `replaced` is false for a name that was free. */
  readonly onChange: (name: string, replaced: boolean) => void;
}

/** A program may replace one definition over and over. */
const MOST_OVERRIDDEN = 20;

/** The definitions of one context, in the order of their first registration. */
export class Definitions {
  readonly aliases = new Aliases();
  /** The places of the definitions that have lost their name to another. */
  readonly overridden = new Map<string, Source[]>();
  readonly #byName = new Map<string, BeanDefinition>();
  readonly #nextNumber = new Map<string, number>();
  allowOverriding: boolean;
  readonly #options: DefinitionsOptions;

  constructor(options: DefinitionsOptions) {
    this.#options = options;
    this.allowOverriding = options.allowOverriding;
  }

  get size(): number {
    return this.#byName.size;
  }

  get(name: string): BeanDefinition | undefined {
    return this.#byName.get(name);
  }

  has(name: string): boolean {
    return this.#byName.has(name);
  }

  names(): string[] {
    return [...this.#byName.keys()];
  }

  entries(): [name: string, definition: BeanDefinition][] {
    return [...this.#byName];
  }

  isNameInUse(name: string): boolean {
    return this.#byName.has(name) || this.aliases.get(name) !== undefined;
  }

  register(name: string, definition: BeanDefinition): void {
    if (!isBeanDefinition(definition)) {
      throw refusal('bad-argument', `The definition of '${name}' is ${describeKind(definition)}.`, {
        hint: 'Make one with BeanDefinitionBuilder, and end with getBeanDefinition().',
      });
    }
    checkBeanName(name, definition.source);
    const earlier = this.aliases.get(name) ?? this.#byName.get(name);
    if (earlier && earlier !== definition) this.#override(name, earlier.source, definition.source);
    if (earlier) this.aliases.remove(name);
    this.#byName.set(name, definition);
    this.#options.onChange(name, earlier !== undefined);
  }

  remove(name: string): void {
    this.#byName.delete(name);
    this.#nextNumber.clear();
    this.#options.onChange(name, true);
  }

  registerAlias(name: string, alias: string, source: Source | undefined): void {
    checkBeanName(name, source);
    checkBeanName(alias, source);
    if (alias === name) this.aliases.remove(alias);
    if (alias === name || this.aliases.get(alias)?.name === name) return;
    const earlier = this.aliases.get(alias) ?? this.#byName.get(alias);
    if (earlier) this.#override(alias, earlier.source, source);
    this.aliases.add(alias, { name, source });
    this.#options.onChange(alias, earlier !== undefined);
  }

  removeAlias(alias: string): void {
    this.aliases.remove(alias);
    this.#options.onChange(alias, true);
  }

  /** `com.acme.Mailer#0`, `template$child#1`, `factory$created#0`: the first number that is free. */
  generateName(definition: BeanDefinition): string {
    const stem = nameStem(definition);
    let number = this.#nextNumber.get(stem) ?? 0;
    while (this.isNameInUse(`${stem}#${number}`)) number++;
    this.#nextNumber.set(stem, number);
    return `${stem}#${number}`;
  }

  noteOverridden(name: string, source: Source | undefined): void {
    if (source) this.overridden.set(name, [...(this.overridden.get(name) ?? []).slice(1 - MOST_OVERRIDDEN), source]);
  }

  #override(name: string, earlier: Source | undefined, later: Source | undefined): void {
    const readFromFiles = earlier instanceof TextPosition && later instanceof TextPosition;
    // A file that two others import is read twice, and replaces nothing but itself.
    if (readFromFiles && placeKey(earlier) === placeKey(later)) return;
    if (!this.allowOverriding) {
      throw refusal('duplicate-name', `'${name}' is already defined at ${displayPlace(earlier)}.`, {
        source: later,
        hint: 'Rename one of them, or turn the option allowBeanDefinitionOverriding on.',
      });
    }
    this.noteOverridden(name, earlier);
    // Within one file, a nested <beans> that replaces a bean is how profiles are meant to be used.
    if (readFromFiles && earlier.file === later.file) return;
    this.#options.warn(`'${name}' overrides its definition at ${displayPlace(earlier)}.`, later);
  }
}

export function nameStem(definition: BeanDefinition): string {
  const { beanClass, parentName, factoryBeanName } = definition;
  const beanClassName = statedClassName(definition);
  if (beanClassName !== undefined) return beanClassName;
  if (beanClass?.name) return beanClass.name;
  if (parentName !== undefined) return `${parentName}$child`;
  return factoryBeanName === undefined ? 'bean' : `${factoryBeanName}$created`;
}

export function checkBeanName(name: unknown, source: Source | undefined): void {
  if (typeof name === 'string' && name.trim() !== '' && !name.startsWith('&')) return;
  const shown = typeof name === 'string' ? `'${name}'` : describeKind(name);
  throw refusal('bad-definition', `A bean cannot be named ${shown}.`, {
    source,
    hint: "A name is text that is not blank, and does not start with '&', which asks for a FactoryBean itself.",
  });
}
