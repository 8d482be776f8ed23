import path from 'node:path';
import { shorten } from '../../core/text/words.js';
import { builtInToken, type Token } from '../types/token.js';
import { isGlobal, isNamed, type Declarations } from './declarations.js';
import type { NamedType, TypeReference } from './index-format.js';

/** In what is wanted, an argument that may be anything. */
const ANY = '*';
/** In what a bean has, an argument that its class leaves open. */
const OPEN = '?';
/** Each argument doubles the number of tokens. Beyond this many, all of them count or none does. */
const MOST_ARGUMENTS = 4;

/** A token for a type of the index, which knows what it stands for. */
export interface IndexToken extends Token {
  readonly reference: NamedType;
  /** The same whatever the arguments. */
  readonly family: string;
  /** That of its index. */
  readonly root: string;
}

/** Whether it is one of beanwire's own types, of whichever subpath. */
export function isContract({ package: specifier = '' }: NamedType): boolean {
  return /^beanwire(\/|$)/.test(specifier);
}

/** To implement one of beanwire's interfaces is to declare the token of its name. */
export function contractsAmong(tokens: readonly IndexToken[]): Token[] {
  const names = tokens.filter(({ reference }) => isContract(reference)).map(({ reference }) => reference.name);
  return Array.from(new Set(names), builtInToken);
}

/**
 * Gives erased types an identity at run time, so that beans are found by them as by any token. `Store<string>` is found
 * by a token for itself and one for `Store<*>`. As in Spring, `Store<T>` will do where nothing fits exactly.
 */
export class TypeTokens {
  constructor(
    private readonly declarations: Declarations,
    private readonly root: string,
  ) {}

  /** All that a bean of the type is found by. The first stands for the type whatever its arguments. */
  offeredBy(type: TypeReference): IndexToken[] {
    return this.declarations.supertypesOf(type).flatMap((supertype) => {
      const given = this.argumentKeys(supertype).map((key) => key ?? OPEN);
      return variantsOf(given, ANY)
        .reverse()
        .map((keys) => this.#token(supertype, keys));
    });
  }

  /** What to look for, the best first. */
  wanting(type: NamedType): IndexToken[] {
    const wanted = this.argumentKeys(type).map((key) => key ?? ANY);
    const fits = (keys: readonly string[]): boolean => keys.every((key, at) => key === ANY || wanted[at] !== ANY);
    return variantsOf(wanted, OPEN)
      .filter(fits)
      .map((keys) => this.#token(type, keys));
  }

  /** Nothing, for an argument that is open or may be anything. */
  argumentKeys(type: NamedType): (string | undefined)[] {
    const bound = [...this.declarations.argumentsOf(type).values()];
    return (bound.length > 0 ? bound : (type.arguments ?? [])).map((argument) => {
      const key = this.keyOf(argument);
      return key === 'unknown' || key.includes('\0') ? undefined : key;
    });
  }

  /** Equal for types that are the same but for aliases and the order of a union. */
  keyOf(type: TypeReference, depth = 0): string {
    const expanded = this.declarations.expand(type);
    if (typeof expanded === 'string') return expanded;
    // An alias may contain itself.
    if (depth > 8) return '...';
    const keys = (types: readonly TypeReference[]) => types.map((each) => this.keyOf(each, depth + 1));
    if ('parameter' in expanded) return `\0${expanded.parameter}`;
    if ('anyOf' in expanded) return `(${keys(expanded.anyOf).sort().join('|')})`;
    if ('allOf' in expanded) return `(${keys(expanded.allOf).sort().join('&')})`;
    if (!isNamed(expanded)) return JSON.stringify(expanded);
    return `${this.nameKey(expanded)}<${keys(expanded.arguments ?? []).join()}>`;
  }

  nameKey({ name, module, package: specifier = '' }: NamedType): string {
    return `${module === undefined ? specifier : path.join(this.root, module)}#${name}`;
  }

  #token(reference: NamedType, keys: readonly string[]): IndexToken {
    const given = keys.every((key) => key === ANY) ? '' : `<${keys.join()}>`;
    const family = this.nameKey(reference);
    return {
      name: describeType(reference),
      key: Symbol.for(`beanwire.type ${family}${given}`),
      reference,
      family,
      root: this.root,
    };
  }
}

/** The keys with each choice of them replaced, from none to all. */
function variantsOf(keys: readonly string[], replacement: string): string[][] {
  if (keys.length > MOST_ARGUMENTS) return [[...keys], keys.map(() => replacement)];
  return Array.from({ length: 2 ** keys.length }, (_, choice) =>
    keys.map((key, at) => (choice & (1 << at) ? replacement : key)),
  );
}

/** The type as its author would write it. */
export function describeType(type: TypeReference): string {
  if (typeof type === 'string') return type;
  if ('parameter' in type) return type.parameter;
  if ('member' in type) return type.member;
  if ('tuple' in type) return `[${type.tuple.map(describeType).join(', ')}${type.rest ? ', ...' : ''}]`;
  if ('literal' in type) return JSON.stringify(type.literal);
  if ('anyOf' in type) return [...new Set(type.anyOf.map(describeType))].join(' | ');
  if ('allOf' in type) return type.allOf.map(describeType).join(' & ');
  if ('text' in type) return type.text;
  if ('object' in type && type.values) return `Record<string, ${describeType(type.values)}>`;
  if ('object' in type) return `{ ${shorten(Object.keys({ ...type.fields, ...type.methods }).join(', '), 60)} }`;
  const [item] = type.arguments ?? [];
  if (isGlobal(type) && type.name === 'Array' && item && (typeof item === 'string' || isNamed(item)))
    return `${describeType(item)}[]`;
  // A number tells declarations of one name apart.
  const own = type.name.replace(/~\d+$/, '');
  const name = own === 'default' ? `the default export of ${type.module ?? type.package}` : own;
  return type.arguments ? `${name}<${type.arguments.map(describeType).join(', ')}>` : name;
}
