import { messageOf, refusal } from '../../core/errors/beans-error.js';
import { folderOf, SourceText, type Source } from '../../core/places/source.js';
import { mayMatchNothing, type ResourceLocator } from '../../core/resources/resource-locator.js';
import { Resource } from '../../core/resources/resource.js';
import { classOf, isObject, isPlainObject, isProducer, type Producer } from '../../core/runtime/objects.js';
import { parseProperties } from '../../core/text/properties-syntax.js';
import { quotedList, splitCommas } from '../../core/text/words.js';
import { requireStaticMember, type StaticMember } from '../loading/static-member.js';
import type { Reflection } from '../reflection.js';
import type { ConversionService } from './conversion-service.js';
import { itemsOf, keysOf, toList, toMap, toObject } from './nested-values.js';
import { mayBeCopied } from './own-objects.js';
import * as scalars from './scalars.js';
import { Misfit } from './scalars.js';
import { chooseConstant, textAsOneOf } from './text-in-unions.js';
import { listTypeOf, tableTypeOf } from './type-parts.js';
import { classOfType, type TableType, type ValueType } from './value-type.js';

const USE_REF = "To inject a bean, use 'ref' in place of 'value'.";

/** The way from a whole value to a part of it: `['pool', 'hosts', 0]`. */
export type ValuePath = readonly (string | number)[];

/** Hears of what a conversion passes on, although a declaration does not allow it. */
export interface ConversionListener {
  misfit(path: ValuePath, value: unknown, misfit: Misfit): void;
  unknownOption(path: ValuePath, name: string, options: TableType): void;
}

export interface ConversionSite {
  /** Where the value was written, for names of classes and files. */
  readonly from?: Source;
  readonly path?: ValuePath;
  readonly listener?: ConversionListener;
}

/** Makes values fit their targets. */
export class Conversions {
  /** The user's own, which is asked first. */
  service: ConversionService | undefined;

  constructor(
    private readonly reflection: Reflection,
    private readonly locator: ResourceLocator,
    /** A location may have placeholders even where there is no configurer. */
    private readonly resolvePlaceholders: (location: string) => string,
  ) {}

  /** @throws Misfit, StillLoading, or a BeansError that has no place */
  readonly convert = (value: unknown, type: ValueType, site: ConversionSite = {}): unknown => {
    if (value === null || value === undefined) return value;
    try {
      return this.#convert(value, type, site);
    } catch (error) {
      if (!type.isAdvisory || !(error instanceof Misfit)) throw error;
      site.listener?.misfit(site.path ?? [], value, error);
      return value;
    }
  };

  #convert(value: unknown, type: ValueType, site: ConversionSite): unknown {
    if (type.kind === 'unloaded') {
      const loaded = typeof value === 'string' ? type.load() : isPlainObject(value) && tableTypeOf(type);
      return loaded ? this.#convert(value, loaded, site) : value;
    }
    const target = this.#targetOfService(value, type);
    if (target) return this.#byService(value, target);
    return typeof value === 'string' ? this.#fromText(value, type, site) : this.#fromValue(value, type, site);
  }

  /**
   * Converts the plain values among the arguments of a call for the defaults of its parameters.
   * @throws StillLoading, or a BeansError that has no place
   */
  convertArguments(fn: Producer, args: readonly unknown[], from: Source | undefined): unknown[] {
    return args.map((argument, index) => {
      const type =
        isObject(argument) && !Array.isArray(argument) && !(argument instanceof Map)
          ? undefined
          : this.reflection.signatureOf({ fn }).parameters[index]?.type;
      try {
        return type ? this.convert(argument, type, { from }) : argument;
      } catch (error) {
        if (!(error instanceof Misfit)) throw error;
        throw refusal('bad-value', `Argument ${index} of '${fn.name}' needs ${error.expected}.`, { hint: error.hint });
      }
    });
  }

  /** Whether the user's service makes this type from text. */
  hasConverterFor(type: ValueType): boolean {
    return this.#targetOfService('', type) !== undefined;
  }

  #targetOfService(value: unknown, type: ValueType): Producer | undefined {
    if (!this.service) return undefined;
    const [source, target] = [classOf(value), classOfType(type)];
    return source && isProducer(target) && source !== target && this.service.canConvert(source, target)
      ? target
      : undefined;
  }

  #byService(value: unknown, target: Producer): unknown {
    let converted: unknown;
    try {
      converted = this.service?.convert(value, target);
    } catch (error) {
      throw refusedBy(error, `what the converter to ${target.name} accepts`, value);
    }
    if (!(converted instanceof Promise)) return converted;
    converted.catch(() => undefined);
    throw new Misfit(`a converter to ${target.name} that is synchronous`, 'Where a value has to wait, make it a bean.');
  }

  #fromText(text: string, type: ValueType, site: ConversionSite): unknown {
    const { from } = site;
    if ('nullable' in type && type.nullable && (type.kind === 'character' ? text : text.trim()) === '') return null;
    switch (type.kind) {
      case 'any':
      case 'unknown':
      case 'string':
      case 'unloaded':
        return text;
      case 'choice':
        return chooseConstant(text, type.constants);
      case 'union':
        return textAsOneOf(text, type.alternatives, (one) => this.#convert(text, one, site));
      case 'function':
        throw new Misfit('a function', USE_REF);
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
        return this.#fromValue(splitCommas(text), type, site);
      case 'resources':
        return this.#fromValue([text], type, site);
      case 'map':
      case 'object':
        return this.#tableFromText(text, type, site);
      case 'class':
        return this.#classNamed(text.trim(), from);
      case 'member':
        return this.#memberNamed(withoutWhiteSpace(text), from);
      case 'resource':
        return new Resource(this.locator.locate(this.#locationIn(text), this.#foldersFor(from), from));
      case 'instance':
        return instanceFromText(text, type.of, type.stated ?? false);
    }
  }

  #tableFromText(text: string, type: TableType, site: ConversionSite): unknown {
    if (type.kind === 'object' && type.behaviour) throw new Misfit(`an instance of ${type.behaviour}`, USE_REF);
    if (!/[=:]|^\s*$/.test(text) && type.isAdvisory) throw new Misfit('an object of options');
    // A type that the index knows only in part may turn out to be text.
    const isVague = type.kind === 'object' && type.isComplete === false && !type.values;
    return isVague && !text.includes('=') ? text : this.#fromValue(pairsIn(text), type, site);
  }

  /** Collections become the kind that the target holds. Beans pass as they are, unless they cannot possibly fit. */
  #fromValue(value: unknown, type: ValueType, site: ConversionSite): unknown {
    const items = itemsOf(value);
    const isNumeric = typeof value === 'number' || typeof value === 'bigint';
    switch (type.kind) {
      case 'union': {
        const keys = keysOf(value);
        const collection = items ? listTypeOf(type) : keys && tableTypeOf(type, keys);
        return collection ? this.#convert(value, collection, site) : value;
      }
      case 'array':
      case 'set':
        return items && !mayBeCopied(value) ? value : toList(value, type, site, this.convert);
      case 'map':
        return items || mayBeCopied(value) ? toMap(value, type, site, this.convert) : value;
      case 'object':
        return mayBeCopied(value) ? toObject(value, type, site, this.convert) : value;
      case 'resources':
        return (items ?? [value]).flatMap((item) =>
          typeof item === 'string'
            ? splitCommas(this.#locationIn(item)).flatMap((location) => this.#resourcesAt(location, site.from))
            : item,
        );
      case 'string':
        return isNumeric || typeof value === 'boolean' ? String(value) : value;
      case 'number':
      case 'decimal':
      case 'integer':
      case 'bigint':
        if (!isNumeric) throw new Misfit('a number');
        return typeof value === type.kind ? value : this.#fromText(String(value), type, site);
      default:
        return value;
    }
  }

  #classNamed(name: string, from: Source | undefined): unknown {
    const { value, module } = this.reflection.classes.get(name, from);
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
    return requireStaticMember(this.reflection.classes.get(className, from), className, member);
  }

  #resourcesAt(location: string, from: Source | undefined): Resource[] {
    const folders = this.#foldersFor(from);
    const files = mayMatchNothing(location)
      ? this.locator.find(location, folders, from)
      : [this.locator.locate(location, folders, from)];
    return files.map((file) => new Resource(file));
  }

  #locationIn(text: string): string {
    // In a path, a backslash before a placeholder is a separator.
    return this.resolvePlaceholders(text.replaceAll('\\', '/')).trim();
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

/** A constant of an enum or of an enum-like class, or else what the stated class makes of the text. */
function instanceFromText(text: string, type: object, stated: boolean): unknown {
  const constants = Object.entries(type).filter(([, value]) => !isProducer(type) || value instanceof type);
  const constant = constants.find(([name]) => name === text.trim());
  if (constant) return constant[1];
  if (!isProducer(type) || constants.length > 0) {
    const names = constants.map(([name]) => name).filter((name) => !/^\d/.test(name));
    throw new Misfit(`one of ${quotedList(names, 'or')}`);
  }
  if (!stated) throw new Misfit(`an instance of ${type.name}`, `${USE_REF} To make one from text, add a converter.`);
  try {
    return Reflect.construct(type, [text]);
  } catch (error) {
    throw refusedBy(error, `something that ${type.name} can be made from`, text);
  }
}

/** The user's message is passed on without the value, which may be secret. */
function refusedBy(error: unknown, expected: string, value: unknown): Misfit {
  const message = messageOf(error);
  return new Misfit(
    expected,
    typeof value === 'string' && value.length > 3 ? message.replaceAll(value, '...') : message,
    error,
  );
}

/** A long name may be broken over lines. Only the path of its module can have a space that is meant. */
function withoutWhiteSpace(name: string): string {
  const start = name.includes('/') ? name.lastIndexOf('#') : 0;
  return start === -1 ? name.trim() : name.slice(0, start).trim() + name.slice(start).replace(/\s+/g, '');
}
