import { isProducer, prototypeOf, type Class } from '../../core/runtime/objects.js';
import { isConstructor } from '../source/signature.js';
import type { DeclaredMembers, DeclaredType, WantedBeans } from '../types/declared-types.js';
import { isSubtype, isToken, type BeanType } from '../types/token.js';
import { Assignability } from './assignability.js';
import { ClassFacts } from './class-facts.js';
import { isGlobal, isNamed, PRIMITIVES, type Declarations } from './declarations.js';
import type { NamedType, TypeReference } from './index-format.js';
import type { RuntimeValues } from './runtime-values.js';
import { describeType, type TypeTokens } from './type-tokens.js';
import { collectionOf, isAbsence, ValueTypes } from './value-types.js';

/** Global types that no bean is chosen by. */
const NO_BEANS = new Set(
  'Object Function Promise Partial Required Readonly Pick Omit ReturnType InstanceType'.split(' '),
);

/** Says what a type of the index means to the container. */
export class TypeMeanings {
  readonly #valueTypes: ValueTypes;

  constructor(
    private readonly declarations: Declarations,
    private readonly tokens: TypeTokens,
    private readonly values: RuntimeValues,
  ) {
    this.#valueTypes = new ValueTypes(declarations, tokens, values, new Assignability(declarations, tokens, values));
  }

  declared(type: TypeReference, isOptional = false): DeclaredType {
    const only = this.#only(type);
    const alternatives = this.declarations.alternativesOf(type);
    const present = alternatives.filter((each) => !isAbsence(each));
    return {
      name: describeType(only ?? type),
      value: this.#valueTypes.of(type),
      beans: only && this.#beans(only),
      optional: isOptional || alternatives.some(isAbsence),
      classes: () => present.map((each) => this.#classBehind(each)),
      admits: (types) => present.some((each) => this.#admits(each, types)),
    };
  }

  membersOf(type: TypeReference): DeclaredMembers {
    return new ClassFacts(this.declarations.layersOf(type), this);
  }

  /** Of the bean that a function which returns this type makes. */
  membersOfResult(returned: TypeReference): DeclaredMembers | undefined {
    const type = this.#awaited(returned);
    return type && this.membersOf(type);
  }

  /**
   * What a bean is found by if a method that returns this type makes it.
   * @throws StillLoading
   */
  made(returned: TypeReference): BeanType[] {
    const type = this.#awaited(returned);
    if (!type || !this.#isBeanType(type)) return [];
    const supertypes = this.declarations.supertypesOf(type);
    // What a FactoryBean stands for shows only once it is built.
    const { layers } = this.declarations.layersOf(type);
    const methods = layers.flatMap(({ members }) => Object.keys(members.methods ?? {}));
    if (methods.includes('getObjectType') || supertypes.some(({ name }) => name === 'FactoryBean')) return [];
    // A post-processor is found by its class, before any other bean is built.
    const own = methods.some((name) => name.startsWith('postProcess')) ? this.values.of(type) : undefined;
    if (isProducer(own)) return [own as BeanType];
    const foreign = supertypes.flatMap((supertype) => this.#runtimeTypeOf(supertype) ?? []);
    return [...foreign, ...this.tokens.offeredBy(type)];
  }

  #awaited(returned: TypeReference): TypeReference | undefined {
    const outer = this.#only(returned);
    const isPromise = isNamed(outer) && isGlobal(outer) && outer.name === 'Promise';
    return isPromise ? this.#only(outer.arguments?.[0] ?? 'unknown') : outer;
  }

  /** @throws StillLoading */
  #admits(wanted: TypeReference, types: readonly BeanType[]): boolean {
    const [own] = types;
    if (PRIMITIVES.has(wanted)) return own?.name.toLowerCase() === wanted;
    const family = isNamed(wanted) && this.tokens.nameKey(wanted);
    if (types.some((type) => 'family' in type && type.family === family)) return true;
    const type = this.#classBehind(wanted);
    if (type) return isSubtype(own, type);
    const isClass = isNamed(wanted) && this.declarations.of(wanted)?.kind === 'class';
    return !isClass && this.#valueTypes.of(wanted).mismatch?.(types) === undefined;
  }

  /** @throws StillLoading */
  #classBehind(type: TypeReference): Class | undefined {
    const value = isNamed(type) ? this.values.of(type) : undefined;
    return isProducer(value) && isConstructor(value) ? (value as Class) : undefined;
  }

  /** The type without `null` and `undefined`, unless it is a union still. */
  #only(type: TypeReference): TypeReference | undefined {
    const [only, ...others] = this.declarations.alternativesOf(type).filter((each) => !isAbsence(each));
    return others.length === 0 ? only : undefined;
  }

  #beans(type: TypeReference): (() => WantedBeans) | undefined {
    if (!isNamed(type)) return undefined;
    const [first = 'unknown'] = type.arguments ?? [];
    if (type.package === 'beanwire' && ['Provider', 'ObjectFactory', 'ObjectProvider'].includes(type.name)) {
      const provided = this.#only(first);
      const inner = provided && this.#beans(provided);
      return inner && (() => ({ ...inner(), timing: 'provider', isLenient: type.name === 'ObjectProvider' }));
    }
    const shape = collectionOf(type);
    const item = shape ? this.#only(itemOf(type) ?? 'unknown') : type;
    const isKeyedByName = shape !== 'map' || this.declarations.expand(first) === 'string';
    if (!item || !this.#isBeanType(item) || shape === 'record' || !isKeyedByName) return undefined;
    return () => {
      const [best = Object, ...otherTypes] = [this.#runtimeTypeOf(item) ?? [], this.tokens.wanting(item)].flat();
      return { type: best, otherTypes, shape };
    };
  }

  #isBeanType(type: TypeReference): type is NamedType {
    if (!isNamed(type) || collectionOf(type) || (isGlobal(type) && NO_BEANS.has(type.name))) return false;
    if (this.#valueTypes.isMadeFromText(type)) return false;
    const declaration = this.declarations.of(type);
    if (!declaration) return type.module === undefined;
    if (declaration.kind === 'alias') return !this.declarations.primitiveBehind(type);
    return declaration.kind === 'class' || (declaration.kind === 'interface' && !declaration.computed);
  }

  /** The project's own classes are known by their tokens, which needs no import. */
  #runtimeTypeOf(type: NamedType): BeanType | undefined {
    const value = type.module === undefined ? this.values.of(type) : undefined;
    // A package may export a factory function under the name of a type.
    const isClass = isProducer(value) && Object.getOwnPropertyNames(prototypeOf(value) ?? {}).length > 0;
    return isClass || isToken(value) ? (value as BeanType) : undefined;
  }
}

function itemOf(type: TypeReference): TypeReference | undefined {
  return isNamed(type) && collectionOf(type) ? type.arguments?.at(-1) : undefined;
}
