import type { ClassLoader } from '../classes/class-loader.js';
import { requireStaticMember, type StaticMember } from '../classes/static-member.js';
import { messageOf } from '../errors/beans-error.js';
import { describeKind, isPlainObject, isProducer } from '../objects.js';
import { parseProperties } from '../properties-syntax.js';
import { mayMatchNothing, type ResourceLocator } from '../resources/resource-locator.js';
import { Resource } from '../resources/resource.js';
import { folderOf, SourceText, type Source } from '../source.js';
import { quotedList, splitCommas } from '../words.js';
import * as scalars from './scalars.js';
import { Misfit } from './scalars.js';
import type { ValueType } from './value-type.js';

/** Makes values fit their targets. */
export class Conversions {
  constructor(
    private readonly classes: ClassLoader,
    private readonly locator: ResourceLocator,
  ) {}

  /**
   * `from` is where the value was written, for names of classes and files.
   * @throws Misfit, StillLoading, or a BeansError that has no place
   */
  convert(value: unknown, type: ValueType, from: Source | undefined): unknown {
    if (value === null || value === undefined) return value;
    return typeof value === 'string' ? this.#fromText(value, type, from) : this.#fromValue(value, type, from);
  }

  #fromText(text: string, type: ValueType, from: Source | undefined): unknown {
    if ('nullable' in type && type.nullable && (type.kind === 'character' ? text : text.trim()) === '') return null;
    switch (type.kind) {
      case 'any':
      case 'string':
        return text;
      case 'number':
        return scalars.parseNumber(text);
      case 'decimal':
        return scalars.parseDecimal(text);
      case 'integer':
        return scalars.parseInteger(text, type.bits);
      case 'bigint':
        return scalars.parseBigInt(text);
      case 'boolean':
        return scalars.parseBoolean(text);
      case 'character':
        return scalars.parseCharacter(text);
      case 'date':
        return scalars.parseDate(text);
      case 'url':
        return scalars.parseUrl(text);
      case 'regexp':
        return scalars.parseRegExp(text);
      case 'array':
      case 'set':
      case 'resources':
        return this.#fromValue(splitCommas(text), type, from);
      case 'map':
      case 'object':
        return this.#fromValue(pairsIn(text), type, from);
      case 'class':
        return this.#classNamed(text.trim(), from);
      case 'member':
        return this.#memberNamed(text.trim(), from);
      case 'resource':
        return new Resource(this.locator.locate(text.trim(), this.#foldersFor(from), from));
      case 'instance':
        return instanceFromText(text, type.of, type.stated ?? false);
    }
  }

  /** Collections become the kind that the target holds. Beans pass as they are, unless they cannot possibly fit. */
  #fromValue(value: unknown, type: ValueType, from: Source | undefined): unknown {
    const items = Array.isArray(value) || value instanceof Set ? [...(value as Iterable<unknown>)] : undefined;
    const isNumeric = typeof value === 'number' || typeof value === 'bigint';
    switch (type.kind) {
      case 'array':
      case 'set': {
        const { element } = type;
        const converted = (items ?? [value]).map((item) => (element ? this.convert(item, element, from) : item));
        // A shared collection keeps its identity where nothing had to change.
        const isRightKind = type.kind === 'array' ? Array.isArray(value) : value instanceof Set;
        if (isRightKind && converted.every((item, index) => Object.is(item, items?.[index]))) return value;
        return type.kind === 'array' ? converted : new Set(converted);
      }
      case 'map':
        if (items) throw new Misfit('a map');
        return isPlainObject(value) ? new Map(Object.entries(value)) : value;
      case 'object':
        return value instanceof Map ? objectFrom(value) : value;
      case 'resources':
        return (items ?? [value]).flatMap((item) => (typeof item === 'string' ? this.#resourcesAt(item, from) : item));
      case 'string':
        return isNumeric || typeof value === 'boolean' ? String(value) : value;
      case 'number':
      case 'decimal':
      case 'integer':
      case 'bigint':
        if (!isNumeric) throw new Misfit('a number');
        return typeof value === type.kind ? value : this.#fromText(String(value), type, from);
      default:
        return value;
    }
  }

  #classNamed(name: string, from: Source | undefined): unknown {
    const { value, module } = this.classes.get(name, from);
    return value ?? module;
  }

  #memberNamed(text: string, from: Source | undefined): StaticMember {
    const [, className, member] = /^(.+)[.#]([^.#/]+)$/.exec(text) ?? [];
    if (className === undefined || member === undefined) {
      throw new Misfit(
        'the name of a static member',
        "Write the class, a dot and the member: './limits.js#Limits.MAX'.",
      );
    }
    return requireStaticMember(this.classes.get(className, from), className, member);
  }

  #resourcesAt(location: string, from: Source | undefined): Resource[] {
    const folders = this.#foldersFor(from);
    const files = mayMatchNothing(location)
      ? this.locator.find(location, folders, from)
      : [this.locator.locate(location, folders, from)];
    return files.map((file) => new Resource(file));
  }

  #foldersFor(from: Source | undefined): string[] {
    return [folderOf(from), ...this.locator.roots];
  }
}

function pairsIn(text: string): Map<string, string> {
  try {
    return new Map(parseProperties(new SourceText('', text)).map(({ key, value }) => [key, value]));
  } catch {
    throw new Misfit('key=value lines', 'It has a malformed \\u escape. For a backslash itself, write two.');
  }
}

function objectFrom(map: ReadonlyMap<unknown, unknown>): object {
  const odd = [...map.keys()].find((key) => typeof key === 'object' || typeof key === 'function');
  if (odd !== undefined)
    throw new Misfit('a plain object', `One of its keys is ${describeKind(odd)}. Make the target a Map.`);
  return Object.fromEntries(map as ReadonlyMap<string, unknown>);
}

/** A constant of an enum or of an enum-like class, or else what the stated class makes of the text. */
function instanceFromText(text: string, type: object, stated: boolean): unknown {
  const constants = Object.entries(type).filter(([, value]) => !isProducer(type) || value instanceof type);
  const constant = constants.find(([name]) => name === text.trim());
  if (constant) return constant[1];
  if (!isProducer(type) || constants.length > 0) {
    const names = constants.map(([name]) => name).filter((name) => !/^\d/.test(name));
    throw new Misfit(`one of ${quotedList(names, 'or')}`);
  }
  if (!stated) throw new Misfit(`an instance of ${type.name}`, "To inject a bean, use 'ref' in place of 'value'.");
  try {
    return Reflect.construct(type, [text]);
  } catch (error) {
    throw new Misfit(`something that ${type.name} can be made from`, messageOf(error).replaceAll(text, '...'));
  }
}
