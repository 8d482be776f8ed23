import { isProxy } from 'node:util/types';
import { callbackOf } from '../../core/runtime/callbacks.js';
import { memoize } from '../../core/runtime/memoize.js';
import { classOf, findDescriptor, isProducer, prototypeOf, type Class } from '../../core/runtime/objects.js';
import { decapitalize } from '../../core/text/words.js';
import { isBooleanText } from '../conversion/scalars.js';
import {
  BOOLEAN,
  isKnown,
  NUMBER,
  preferDeclared,
  STRING,
  typeOfValue,
  type ValueType,
} from '../conversion/value-type.js';
import type { Reflection } from '../reflection.js';
import { shapeOf } from '../source/class-shape.js';
import { plainInitialKind, type InitialKind } from '../source/source-glance.js';
import { withEmitted, type DeclaredMembers, type DeclaredType } from '../types/declared-types.js';
import { emittedPropertyType, membersWithEmittedTypes } from '../types/emitted-types.js';
import { typeAlong } from './path-types.js';
import {
  isAssignable,
  notWritable,
  setterName,
  slotAt,
  writableNames,
  type PropertyTypes,
  type Slot,
} from './property-access.js';
import type { PathStep } from './property-path.js';

/** A class of beanwire's own states here the types of properties that no initial value could show. */
export const PROPERTY_TYPES = Symbol('propertyTypes');

/** What is known of a property before there is an instance. */
export interface ForeseenProperty {
  readonly type: ValueType | undefined;
  /** False where an instance may show a type, or more of it. */
  readonly isFinal: boolean;
}

const UNFORESEEN: ForeseenProperty = { type: undefined, isFinal: false };
const INITIAL_TYPES = { string: STRING, number: NUMBER, boolean: BOOLEAN, null: undefined };

/** Answers the questions about properties. An `owner` is an instance, or stands for one as its prototype. */
export class Properties implements PropertyTypes {
  /** What a glance has shown of the fields of a class, for its other beans. */
  readonly #initialKinds = memoize<Class, Map<string, InitialKind | undefined>>(() => new Map());

  constructor(
    private readonly reflection: Reflection,
    private readonly glances: boolean,
  ) {}

  /** The place at the end of a path. Its errors have no place: the caller adds that. */
  slotAt(bean: unknown, path: readonly PathStep[]): Slot {
    return slotAt(bean, path, this);
  }

  /** The type that a class states or declares for a property, or that its setter's default or else `shown` tells. */
  typeOf(owner: object, name: string, shown?: () => ValueType | undefined): ValueType | undefined {
    const stated = statedTypeOf(owner, name);
    if (stated) return stated;
    const setter = callbackOf(owner, setterName(name));
    // A parameter with a default does not count in `length`, so most setters need no parsing.
    const byDefault =
      setter?.length === 0 ? this.reflection.signatureOf({ fn: setter }).parameters[0]?.type : undefined;
    return preferDeclared(this.declaredTypeOf(owner, name)?.value, byDefault ?? shown?.());
  }

  /**
   * The bean's own field of this name, if it has no setter, and so takes a value without any code of the bean's running.
   * `slotAt` gives the same place, the long way.
   */
  plainFieldOf(bean: object, name: string): { readonly type: ValueType | undefined } | undefined {
    const descriptor = isProxy(bean) ? undefined : Object.getOwnPropertyDescriptor(bean, name);
    if (!descriptor?.writable || callbackOf(bean, setterName(name))) return undefined;
    const declared = this.declaredFieldType(bean, name)?.value;
    return { type: statedTypeOf(bean, name) ?? preferDeclared(declared, typeOfValue(descriptor.value)) };
  }

  /** That of the setter's parameter, or else of the field. */
  declaredTypeOf(owner: object, name: string): DeclaredType | undefined {
    if (!callbackOf(owner, setterName(name))) return this.declaredFieldType(owner, name);
    const method = { name: setterName(name), isStatic: false };
    return this.reflection.signatureOf({ fn: undefined, owner: classBehind(owner), method }).parameters[0]?.declared;
  }

  declaredFieldType(owner: object, name: string): DeclaredType | undefined {
    return withEmitted(this.#membersOf(owner)?.field(name), emittedPropertyType(owner, name));
  }

  declaredFields(owner: object): string[] {
    return [...membersWithEmittedTypes(owner), ...(this.#membersOf(owner)?.assignableFields() ?? [])];
  }

  isDeclaredField(owner: object, name: string): boolean {
    const isIndexed = this.#membersOf(owner)?.assignableFields().includes(name);
    return (isIndexed === true || emittedPropertyType(owner, name) !== undefined) && !(name in owner);
  }

  /** The public fields that the source of a class shows, each with the type that it starts with. */
  shownFieldsOf(type: Class): Map<string, ValueType | undefined> {
    return new Map([...shapeOf(type).fields].filter(([name]) => !name.startsWith('#')));
  }

  /** The properties that instances of a class are known to have, and whether they can have no others. */
  namesOf(type: Class): { readonly names: string[]; readonly isComplete: boolean } {
    const prototype = type.prototype as object;
    const fields = [...this.shownFieldsOf(type).keys(), ...this.declaredFields(prototype)];
    const names = new Set([...writableNames(prototype, true), ...fields.filter((name) => !(name in prototype))]);
    return { names: [...names], isComplete: shapeOf(type).closed };
  }

  /** Whether no instance of the class can have a member of this name. */
  surelyLacks(type: Class, name: string): boolean {
    if (name in (type.prototype as object)) return false;
    const { closed, fields } = shapeOf(type);
    return closed && !fields.has(name);
  }

  /**
   * As `foresee`, for a field that a glance at the class shows, and that is given a bean or `text` which plainly fits.
   * It has a type only if one is declared.
   */
  foreseePlain(type: Class, name: string, text: string | undefined): ForeseenProperty | undefined {
    const prototype = prototypeOf(type) ?? {};
    const isField = this.glances && !Reflect.has(prototype, name) && !Reflect.has(prototype, setterName(name));
    const initial = isField ? this.#initialKindOf(type, name) : undefined;
    if (initial === undefined) return undefined;
    const declared = this.declaredFieldType(prototype, name)?.value;
    if (!declared) return text === undefined || plainlyFits(text, initial) ? UNFORESEEN : undefined;
    // Where a declaration and an initial value disagree, the rest of the class decides which counts.
    if (initial !== 'null' && (initial !== declared.kind || text === undefined)) return undefined;
    if (text !== undefined && !plainlyFits(text, declared.kind)) return undefined;
    return { type: preferDeclared(declared, INITIAL_TYPES[initial]), isFinal: false };
  }

  /** What lies at the end of a path into an instance of a class. A property that no instance can have is refused. */
  foresee(type: Class, path: readonly PathStep[]): ForeseenProperty {
    const [step, ...rest] = path;
    const prototype = prototypeOf(type);
    if (!step || type === Object || !prototype) return UNFORESEEN;
    if (!step.keyed && rest.length === 0) return this.#foreseeProperty(type, prototype, step.name);
    const declared = this.declaredFieldType(prototype, step.name) ?? this.declaredTypeOf(prototype, step.name);
    return { type: typeAlong(declared?.value, rest), isFinal: false };
  }

  /** The same for the bean of a factory, from the type that the factory is declared to return. */
  foreseeDeclared(members: DeclaredMembers, [step, ...rest]: readonly PathStep[]): ForeseenProperty {
    if (!step) return UNFORESEEN;
    const method = { name: setterName(step.name), isStatic: false };
    const [parameter] = this.reflection.signatureOf({ fn: undefined, method, members }).parameters;
    return { type: typeAlong((parameter?.declared ?? members.field(step.name))?.value, rest), isFinal: false };
  }

  /** The type that an instance will most likely show, for tools. */
  likelyTypeOf(type: Class, name: string): ForeseenProperty {
    const { fields, computed } = shapeOf(type);
    const spellings = [name, `_${name}`, `#${name}`];
    const shown = spellings.map((each) => fields.get(each)).find(Boolean);
    const prototype = type.prototype as object;
    const isComputed = spellings.some((each) => computed.has(each)) || (!shown && hasGetter(prototype, name));
    const likely = this.typeOf(prototype, name, () => shown);
    return { type: likely, isFinal: isKnown(likely) || !isComputed };
  }

  #foreseeProperty(type: Class, prototype: object, name: string): ForeseenProperty {
    if (callbackOf(prototype, setterName(name)) ?? isAssignable(prototype, name, true))
      return { type: this.typeOf(prototype, name), isFinal: false };
    const { fields, computed, closed } = shapeOf(type);
    const lowerCase = decapitalize(name);
    const isField = fields.has(name) && !hasGetter(prototype, name);
    const isOpen =
      !closed ||
      fields.has(setterName(name)) ||
      (lowerCase !== name && (fields.has(lowerCase) || lowerCase in prototype));
    if (isOpen) return { type: this.typeOf(prototype, name), isFinal: false };
    if (!isField && !this.isDeclaredField(prototype, name))
      throw notWritable(prototype, name, [...this.declaredFields(prototype), ...this.shownFieldsOf(type).keys()]);
    const isFinal = ![name, `_${name}`, `#${name}`].some(
      (each) => computed.has(each) || (each !== name && fields.get(each)),
    );
    return { type: this.typeOf(prototype, name, () => fields.get(name)), isFinal };
  }

  #initialKindOf(type: Class, name: string): InitialKind | undefined {
    const kinds = this.#initialKinds(type);
    if (!kinds.has(name)) kinds.set(name, plainInitialKind(type, name));
    return kinds.get(name);
  }

  #membersOf(owner: object): DeclaredMembers | undefined {
    const { index } = this.reflection;
    const type = index && classBehind(owner);
    return type && (index.ownMembersOf(type) ?? index.membersOf(type));
  }
}

/** Whether the text converts to this kind, with nothing to warn of. */
function plainlyFits(text: string, kind: InitialKind | ValueType['kind']): boolean {
  switch (kind) {
    case 'string':
      return true;
    case 'number':
      return /^\d{1,15}$/.test(text);
    case 'boolean':
      return isBooleanText(text);
    case 'null':
      return !isBooleanText(text);
    default:
      return false;
  }
}

function statedTypeOf(owner: object, name: string): ValueType | undefined {
  const stated = Reflect.get(classBehind(owner) ?? Object, PROPERTY_TYPES) as Record<string, ValueType> | undefined;
  return stated && Object.hasOwn(stated, name) ? stated[name] : undefined;
}

function hasGetter(prototype: object, name: string): boolean {
  return findDescriptor(prototype, name)?.get !== undefined;
}

function classBehind(owner: object): Class | undefined {
  const own: unknown = Object.hasOwn(owner, 'constructor') ? owner.constructor : undefined;
  return isProducer(own) ? (own as Class) : classOf(owner);
}
