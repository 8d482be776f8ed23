import { shapeOf } from '../source/class-shape.js';
import { isProducer, methodNames, prototypeOf, type Class } from '../../core/objects.js';
import { isSubtype, isToken, type BeanType } from '../types/token.js';
import { quotedList } from '../../core/words.js';
import { entry, isGlobal, isNamed, PRIMITIVES, type Declarations, type Layer } from './declarations.js';
import type { NamedType, TypeReference } from './index-format.js';
import type { RuntimeValues } from './runtime-values.js';
import { describeType, type IndexToken, type TypeTokens } from './type-tokens.js';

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
   * The reason, as in "has no 'send'". `types` are all that is known of the bean.
   * @throws StillLoading
   */
  misfit(wanted: TypeReference, types: readonly BeanType[]): string | undefined {
    const type = types.find((each): each is Class => typeof each === 'function');
    const declared = types.flatMap((each) => (isToken(each) && 'reference' in each ? [each as IndexToken] : []));
    const own = declared[0]?.reference;
    // A factory that declares an interface may make anything that has it.
    const isOwnClass = own && this.declarations.of(own)?.kind === 'class' && (!type || own.name.endsWith(type.name));
    const exact = isOwnClass ? own : undefined;
    if (PRIMITIVES.has(wanted)) return exact && 'is an object';
    if (!isNamed(wanted) || type === Object) return undefined;

    const namesakes = declared.filter(({ family }) => family === this.tokens.nameKey(wanted));
    if (namesakes[0]) {
      const fits = namesakes.some(({ reference }) => !this.#argumentsClash(reference, wanted));
      return fits ? undefined : `is a ${describeType(namesakes[0].reference)}`;
    }
    if (!type && !exact) return undefined;
    const required = this.#requiredBy(wanted, type);
    const lacking = required?.filter((name) => this.#lacks(type, exact, name)) ?? [];
    if (lacking.length > 0) return `has no ${quotedList(lacking, 'or', 3)}`;
    // A type without members is there only to be declared.
    return exact && this.#isMarker(wanted) ? 'does not declare that' : undefined;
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
    const required = this.#requiredBy(other, undefined) ?? [];
    if (primitive) return required.some((name) => !(name in String.prototype || name in Number.prototype));
    return isObjectType && required.some((name) => this.#lacks(undefined, one, name));
  }

  #requiredBy(wanted: NamedType, type: Class | undefined): string[] | undefined {
    if (this.declarations.of(wanted)) {
      // `Partial<T>` and its like may stand among what it inherits, and then its own members are all that is certain.
      const { layers, isComplete } = this.declarations.layersOf(wanted);
      return (isComplete ? layers : layers.slice(0, this.declarations.of(wanted)?.kind === 'alias' ? 0 : 1)).flatMap(
        requiredNames,
      );
    }
    const value = wanted.module === undefined && !isGlobal(wanted) ? this.values.of(wanted) : undefined;
    const prototype = isProducer(value) ? prototypeOf(value) : undefined;
    if (!prototype || isSubtype(type, value as Class)) return undefined;
    return methodNames(prototype).filter((name) => !name.startsWith('_'));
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
