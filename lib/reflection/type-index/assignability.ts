import { isProducer, methodNames, prototypeOf, type Class } from '../../core/runtime/objects.js';
import { quotedList } from '../../core/text/words.js';
import type { Mismatch } from '../conversion/value-type.js';
import { shapeOf } from '../source/class-shape.js';
import { isSubtype, isToken, type BeanType } from '../types/token.js';
import { entry, isNamed, PRIMITIVES, type Declarations, type Layer } from './declarations.js';
import type { NamedType, TypeReference } from './index-format.js';
import type { RuntimeValues } from './runtime-values.js';
import { describeType, type IndexToken, type TypeTokens } from './type-tokens.js';

/** What a look-up gives for these is a plain object, a function or a primitive. */
const NOT_INSTANCES: readonly unknown[] = [Object, Function, String, Number, Boolean, BigInt];

function isOwn(type: NamedType | undefined): boolean {
  return type?.module !== undefined;
}

/**
 * Finds beans that cannot be what a declaration asks for. TypeScript goes by structure, so a class that does not
 * declare a type passes if it has the members. Whatever is uncertain passes too.
 */
export class Assignability {
  constructor(
    private readonly declarations: Declarations,
    private readonly tokens: TypeTokens,
    private readonly values: RuntimeValues,
  ) {}

  /**
   * Why the bean is none of the alternatives. `types` are all that is known of it.
   * @throws StillLoading
   */
  mismatch(alternatives: readonly TypeReference[], types: readonly BeanType[]): Mismatch | undefined {
    const found = alternatives.map((wanted) => this.#mismatch(wanted, types));
    if (found.includes(undefined)) return undefined;
    return found.length === 1 ? found[0] : { reason: 'is none of these', isCertain: false };
  }

  #mismatch(wanted: TypeReference, types: readonly BeanType[]): Mismatch | undefined {
    const type = types.find((each): each is Class => typeof each === 'function');
    const declared = types.flatMap((each) => (isToken(each) && 'reference' in each ? [each as IndexToken] : []));
    const own = declared[0]?.reference;
    // A factory that declares an interface may make anything that has it.
    const isOwnClass = own && this.declarations.of(own)?.kind === 'class' && (!type || own.name.endsWith(type.name));
    const exact = isOwnClass ? own : undefined;
    const isInstance = exact !== undefined || (type !== undefined && !NOT_INSTANCES.includes(type));
    const isScalar = PRIMITIVES.has(wanted) || this.#isConstant(wanted);
    if (isScalar)
      return isInstance ? { reason: 'is an object', isCertain: isOwn(exact) && PRIMITIVES.has(wanted) } : undefined;
    if (typeof wanted === 'object' && 'text' in wanted && wanted.is === 'function')
      return isInstance && !(type?.prototype instanceof Function)
        ? { reason: 'is no function', isCertain: false }
        : undefined;
    if (!isNamed(wanted) || type === Object) return undefined;
    // What a package declares may be more or less than its code has.
    const isBeanCertain = !exact || isOwn(exact);
    const isCertain = isBeanCertain && wanted.package === undefined;
    const because = (reason: string): Mismatch => ({ reason, isCertain });

    const namesakes = declared.filter(({ family }) => family === this.tokens.nameKey(wanted));
    if (namesakes[0]) {
      const fits = namesakes.some(({ reference }) => !this.#argumentsClash(reference, wanted));
      return fits ? undefined : because(`is a ${describeType(namesakes[0].reference)}`);
    }
    if (!type && !exact) return undefined;
    const methods = this.#methodsOfClass(wanted, type);
    const lacking = (methods ?? this.#requiredBy(wanted)).filter((name) => this.#lacks(type, exact, name));
    if (lacking.length > 0)
      return { reason: `has no ${quotedList(lacking, 'or', 3)}`, isCertain: methods ? isBeanCertain : isCertain };
    // A type without members is there only to be declared.
    return exact && this.#isMarker(wanted) ? because('does not declare that') : undefined;
  }

  #isConstant(type: TypeReference): boolean {
    return (
      typeof type === 'object' && ('literal' in type || (isNamed(type) && this.declarations.of(type)?.kind === 'enum'))
    );
  }

  /** Whichever way a parameter varies, arguments clash if neither can stand for the other. */
  #argumentsClash(given: NamedType, wanted: NamedType): boolean {
    const argumentsOf = (type: NamedType) => [
      ...this.declarations.argumentsOf(type).values(),
      ...(type.module ? [] : (type.arguments ?? [])),
    ];
    const wantedArguments = argumentsOf(wanted);
    return argumentsOf(given).some((argument, at) => {
      const [one, other] = [argument, wantedArguments[at] ?? 'unknown'].map((each) => this.declarations.expand(each));
      return !!one && !!other && this.#isForeignTo(one, other) && this.#isForeignTo(other, one);
    });
  }

  #isForeignTo(one: TypeReference, other: TypeReference): boolean {
    const primitive = this.declarations.primitiveBehind(one);
    const isObjectType = isNamed(one) && this.declarations.layersOf(one).isComplete;
    if (PRIMITIVES.has(other)) return primitive ? primitive !== other : isObjectType;
    if (!isNamed(other) || !this.declarations.of(other)) return false;
    const required = this.#requiredBy(other);
    if (primitive) return required.some((name) => !(name in String.prototype || name in Number.prototype));
    return isObjectType && required.some((name) => this.#lacks(undefined, one, name));
  }

  #requiredBy(wanted: NamedType): string[] {
    // `Partial<T>` and its like may stand among what it inherits, and then its own members are all that is certain.
    const { layers, isComplete } = this.declarations.layersOf(wanted);
    const kind = this.declarations.of(wanted)?.kind;
    return (isComplete ? layers : layers.slice(0, !kind || kind === 'alias' ? 0 : 1)).flatMap(requiredNames);
  }

  /** A class of a package shows at run time what it has. */
  #methodsOfClass(wanted: NamedType, type: Class | undefined): string[] | undefined {
    const isClass = wanted.package !== undefined && (this.declarations.of(wanted)?.kind ?? 'class') === 'class';
    const value = isClass ? this.values.of(wanted) : undefined;
    const prototype = isProducer(value) ? prototypeOf(value) : undefined;
    if (!prototype) return undefined;
    return isSubtype(type, value as Class) ? [] : methodNames(prototype).filter((name) => !name.startsWith('_'));
  }

  #lacks(type: Class | undefined, exact: NamedType | undefined, name: string): boolean {
    if (type && name in (type.prototype as object)) return false;
    const { layers, isComplete } = exact ? this.declarations.layersOf(exact) : { layers: [], isComplete: false };
    if (layers.some(({ members }) => entry(members.fields, name) ?? entry(members.methods, name))) return false;
    if (isComplete) return true;
    const shape = type && shapeOf(type);
    return shape !== undefined && shape.closed && !shape.fields.has(name);
  }

  #isMarker(wanted: NamedType): boolean {
    const { layers, isComplete } = this.declarations.layersOf(wanted);
    return (
      isComplete && layers.every(({ members }) => Object.keys({ ...members.fields, ...members.methods }).length === 0)
    );
  }
}

function requiredNames({ members }: Layer): string[] {
  const all = Object.entries({ ...members.fields, ...members.methods });
  return all.filter(([, { optional }]) => !optional).map(([name]) => name);
}
