// What a class's author has declared, whether the type index has kept that or emitted decorator metadata.
import type { Class } from '../../core/runtime/objects.js';
import { isKnown, typeOfClass, type ValueType } from '../conversion/value-type.js';
import { isSubtype, type BeanType } from './token.js';

/** The type of a parameter or a field. Its functions may throw StillLoading. */
export interface DeclaredType {
  readonly name: string;
  /** What text and collections are converted to. */
  readonly value: ValueType;
  /** What autowiring looks for. Absent for a type that beans do not have, such as a number. */
  readonly beans?: () => WantedBeans;
  readonly optional?: boolean;
  /** For each of the types that it allows, the class, if that is one and can be imported. */
  readonly classes: () => (Class | undefined)[];
  /** Whether a value with these types is one. A class counts by descent, and anything else unless it is certain not to fit. */
  readonly admits: (types: readonly BeanType[]) => boolean;
}

export interface WantedBeans {
  readonly type: BeanType;
  /** Tried in turn where no bean has `type`. */
  readonly otherTypes?: readonly BeanType[];
  readonly shape?: 'array' | 'set' | 'map';
  readonly timing?: 'provider';
  /** For an `ObjectProvider`, which does not need there to be exactly one bean. */
  readonly isLenient?: boolean;
}

export interface DeclaredParameter {
  readonly name: string | undefined;
  readonly type: DeclaredType | undefined;
  readonly optional: boolean;
}

export interface DeclaredSignature {
  /** Absent where only overloads are declared. */
  readonly parameters: readonly DeclaredParameter[] | undefined;
  readonly rest: DeclaredType | undefined;
  readonly overloads: readonly DeclaredSignature[] | undefined;
  /**
   * What a bean that it makes is found by.
   * @throws StillLoading
   */
  returnTypes(): BeanType[];
  /** The members of a bean that it makes. */
  product(): DeclaredMembers | undefined;
}

/** What is declared of one class, function or interface, with all that it inherits. */
export interface DeclaredMembers {
  /** False where it inherits from something that is not known. */
  readonly isComplete: boolean;
  /** Of the constructor or the function itself, or else of a method. */
  signature(method?: MethodName): DeclaredSignature | undefined;
  field(name: string): DeclaredType | undefined;
  /** The public fields that are there to be assigned. */
  assignableFields(): string[];
}

export interface MethodName {
  readonly name: string | symbol;
  readonly isStatic: boolean;
}

/** The index knows more, except that metadata has a class itself where the index has only its name. */
export function withEmitted(fromIndex: DeclaredType | undefined, emitted: Class | undefined): DeclaredType | undefined {
  return emitted ? joinEmitted(fromIndex, emitted) : fromIndex;
}

function joinEmitted(fromIndex: DeclaredType | undefined, emitted: Class): DeclaredType {
  const value = { ...typeOfClass(emitted), mismatch: fromIndex?.value.mismatch };
  const common = {
    name: emitted.name,
    classes: () => [emitted],
    admits: ([type]: readonly BeanType[]) => isSubtype(type, emitted),
    ...fromIndex,
  };
  if (value.kind !== 'instance') return { ...common, value: isKnown(fromIndex?.value) ? fromIndex.value : value };
  const generic = fromIndex?.name.includes('<') ? fromIndex.beans : undefined;
  const instance = { ...value, name: fromIndex?.name };
  return { ...common, value: instance, classes: () => [emitted], beans: generic ?? (() => ({ type: emitted })) };
}
