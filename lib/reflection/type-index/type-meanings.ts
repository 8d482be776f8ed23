import type { DeclaredType, WantedBeans } from '../types/declared-types.js';
import { isProducer, prototypeOf } from '../../core/objects.js';
import { isToken, type BeanType } from '../types/token.js';
import { Assignability } from './assignability.js';
import { isGlobal, isNamed, type Declarations } from './declarations.js';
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
  readonly #assignability: Assignability;

  constructor(
    private readonly declarations: Declarations,
    private readonly tokens: TypeTokens,
    private readonly values: RuntimeValues,
  ) {
    this.#valueTypes = new ValueTypes(declarations, tokens, values);
    this.#assignability = new Assignability(declarations, tokens, values);
  }

  declared(type: TypeReference, isOptional: boolean, depth = 0): DeclaredType {
    const only = this.#only(type);
    const item = only && depth === 0 ? itemOf(only) : undefined;
    return {
      name: describeType(only ?? type),
      value: this.#valueTypes.of(type),
      beans: only && this.#beans(only),
      optional: isOptional || this.declarations.alternativesOf(type).some(isAbsence),
      element: item && this.declared(item, false, depth + 1),
      misfit: only && ((types) => this.#assignability.misfit(only, types)),
    };
  }

  /**
   * What a bean is found by if a method that returns this type makes it.
   * @throws StillLoading
   */
  made(returned: TypeReference): BeanType[] {
    const outer = this.#only(returned);
    const isPromise = isNamed(outer) && isGlobal(outer) && outer.name === 'Promise';
    const type = isPromise ? this.#only(outer.arguments?.[0] ?? 'unknown') : outer;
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

  /** The type without `null` and `undefined`, unless it is a union still. */
  #only(type: TypeReference): TypeReference | undefined {
    const [only, ...others] = this.declarations.alternativesOf(type).filter((each) => !isAbsence(each));
    return others.length === 0 ? only : undefined;
  }

  #beans(type: TypeReference): (() => WantedBeans) | undefined {
    if (!isNamed(type)) return undefined;
    const [first = 'unknown'] = type.arguments ?? [];
    if (type.package === 'beanwire' && type.name === 'Provider') {
      const provided = this.#only(first);
      const inner = provided && this.#beans(provided);
      return inner && (() => ({ ...inner(), timing: 'provider' }));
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
    if (type.module === undefined) return this.#valueTypes.of(type) === undefined;
    const kind = this.declarations.of(type)?.kind;
    return kind === 'class' || kind === 'interface' || (kind === 'alias' && !this.declarations.primitiveBehind(type));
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
