import { isProxy } from 'node:util/types';
import { memoize, memoizePair } from '../core/runtime/memoize.js';
import { classOf, isProducer, originalOf, type Class, type Producer } from '../core/runtime/objects.js';
import type { ClassLoader } from './loading/class-loader.js';
import { compiledModules } from './loading/compiled-modules.js';
import { Properties } from './properties/properties.js';
import { parsedSignatureOf } from './source/signature.js';
import { isPlainlyConstructed, plainParameterNames } from './source/source-glance.js';
import { constructsSteadily, isSteady, takesValuesSteadily } from './source/steadiness.js';
import type { TypeIndex } from './type-index/type-index.js';
import type { DeclaredMembers, DeclaredSignature, DeclaredType, MethodName } from './types/declared-types.js';
import { emittedParameterTypes, emittedReturnType } from './types/emitted-types.js';
import { joinSignature, UNSEEN, type Signature } from './types/signatures.js';
import { isInstance, isSubtype, type BeanType, type Token } from './types/token.js';

/** A constructor or a function, or with `method` a method of `owner`. */
export interface Callable {
  /** Absent for a method that is only declared, such as an abstract one. */
  readonly fn: Producer | undefined;
  readonly owner?: Class;
  readonly method?: MethodName;
  /** What is declared of the object that has the method, where its class is not known. */
  readonly members?: DeclaredMembers;
}

/**
 * All that one context knows of classes. An answer comes from the type index, from emitted decorator metadata, from a
 * class's source or from an instance, and whoever asks is not told which.
 */
export class Reflection {
  /** Present once one has been found on the classpath, or a tool has given one. */
  index: TypeIndex | undefined;
  readonly properties: Properties;
  readonly #joined = memoizePair((declared: DeclaredSignature, fn: Producer) =>
    joinSignature(this.#shownSignatureOf(fn), declared),
  );

  constructor(
    readonly classes: ClassLoader,
    /** Whether plainly written classes are spared the parser, which changes nothing but time. */
    private readonly glances = true,
  ) {
    this.properties = new Properties(this, glances);
  }

  /** What does this function take? */
  signatureOf(callable: Callable): Signature {
    const { owner, method } = callable;
    // A wrapper that passes on whatever it is given shows nothing itself.
    const fn = callable.fn && !method && isTransparent(callable.fn) ? originalOf(callable.fn) : callable.fn;
    const source = fn ? this.#shownSignatureOf(fn) : UNSEEN;
    const holder = method ? owner && holderOf(owner, method) : (source.inheritedFrom ?? fn);
    const declared = this.#declared(fn === callable.fn ? callable : { ...callable, fn });
    const emitted = holder && emittedParameterTypes(holder, method?.name);
    return declared && fn && !emitted?.length ? this.#joined(declared, fn) : joinSignature(source, declared, emitted);
  }

  /** The class itself, or the superclass whose constructor takes its arguments. */
  constructorOwnerOf(type: Producer): Producer {
    const original = originalOf(type);
    if (Object.getPrototypeOf(original) === Function.prototype) return type;
    return this.#shownSignatureOf(original).inheritedFrom ?? type;
  }

  /**
   * What is a bean found by, if this method makes it?
   * @throws StillLoading
   */
  returnTypesOf(owner: Class, method: MethodName): BeanType[] {
    const emitted = emittedReturnType(holderOf(owner, method), method.name);
    return [...(emitted ? [emitted] : []), ...(this.#declared({ fn: undefined, owner, method })?.returnTypes() ?? [])];
  }

  /** What does a bean of these types implement? The types themselves are among the answers, and the first stays first. */
  withSupertypes(types: BeanType[]): BeanType[] {
    const { index } = this;
    return index
      ? [...types.slice(0, 1), ...types.flatMap((type) => index.erasedTypesOf(type)), ...types.slice(1)]
      : types;
  }

  /** Does the type declare this interface, by its token or by `implements`? */
  declares(type: BeanType | undefined, contract: Token): boolean {
    return type !== undefined && this.withSupertypes([type]).some((each) => isSubtype(each, contract));
  }

  /** As `declares`, for a bean. */
  implements(bean: unknown, contract: Token): boolean {
    return this.index ? this.declares(classOf(bean), contract) : isInstance(bean, contract);
  }

  /** The `E` of a class that implements one of beanwire's generic interfaces, such as `ApplicationListener<E>`. */
  typeArgumentOf(type: BeanType, contract: string): DeclaredType | undefined {
    return this.index?.argumentOfContract(type, contract);
  }

  /** The other name that a type has: the declaration of a class, or the interface that a user's token stands for. */
  twinOf(type: BeanType): BeanType | undefined {
    return this.index?.twinOf(type);
  }

  /** False if a scan of `files` is certain to find nothing new in this one of them. `plain` if it takes classes without annotations. */
  mayHoldCandidates(file: string, files: ReadonlySet<string>, plain: boolean): boolean {
    return !this.glances || (this.index?.mayHoldCandidates(file, files, plain) ?? true);
  }

  /**
   * Is each instance certain to come out like the first, with none of `callbacks` as a field and nothing to wait for,
   * when it is constructed and then given values through these members?
   */
  buildsAlike(type: Class, callbacks: readonly string[], members: readonly (string | Producer)[]): boolean {
    const takes = (member: string | Producer): boolean =>
      typeof member === 'string' ? takesValuesSteadily(type, member) : isSteady(member);
    const isPlain = this.glances && isPlainlyConstructed(type, callbacks);
    return (isPlain || constructsSteadily(type, callbacks)) && members.every(takes);
  }

  /** A minifier changes the names of parameters, which compiled wiring has therefore recorded. */
  #shownSignatureOf(fn: Producer): Signature {
    const running = this.#runningSignatureOf(fn);
    const names = compiledModules.parameterNames.get(running.inheritedFrom ?? fn);
    if (names?.length !== running.parameters.length) return running;
    return {
      ...running,
      parameters: running.parameters.map((each, at) => ({ ...each, name: names[at] ?? each.name })),
    };
  }

  readonly #runningSignatureOf = memoize((fn: Producer): Signature => {
    const names = this.glances ? plainParameterNames(fn) : undefined;
    if (!names) return parsedSignatureOf(fn);
    return { parameters: names.map((name) => ({ name, optional: false })), variadic: false };
  });

  #declared({ fn, owner, method, members }: Callable): DeclaredSignature | undefined {
    const { index } = this;
    if (!index) return undefined;
    const ofMethod = method && (members ?? (isProducer(owner) ? index.membersOf(owner) : undefined))?.signature(method);
    if (ofMethod ?? !fn) return ofMethod;
    return (index.ownMembersOf(fn) ?? index.ownMembersOf(this.constructorOwnerOf(fn)))?.signature();
  }
}

function isTransparent(fn: Producer): boolean {
  return fn.length === 0 || isProxy(fn);
}

function holderOf(type: Class, { isStatic }: MethodName): object {
  return isStatic ? type : (type.prototype as object);
}
