import type { Source } from '../../core/places/source.js';
import type { Class, Producer } from '../../core/runtime/objects.js';
import type { TextPart } from '../../env/placeholder-resolver.js';
import type { ValueType } from '../../reflection/conversion/value-type.js';
import type { PathStep } from '../../reflection/properties/property-path.js';
import type { DeclaredMembers } from '../../reflection/types/declared-types.js';
import type { BeanDefinition } from '../definition/bean-definition.js';
import type { Candidate } from '../injection/candidates.js';
import type { MemberInjection } from '../injection/class-metadata.js';
import type { Dependency } from '../injection/dependency.js';
import type { LinkedExpression } from './expression-linking.js';

/** All that creation needs of a definition: worked out once, with its classes loaded and its names checked. */
export interface BeanPlan {
  /** What the bean and post-processors are told it is called. */
  readonly name: string;
  /** Unique in the context, which the name of an inner bean is not. */
  readonly key: string;
  /** How messages speak of it: `'orders'`, or `an inner bean of 'orders'`. */
  readonly label: string;
  /** The definition with what it inherits. */
  readonly definition: BeanDefinition;
  readonly scope: string;
  readonly dependsOn: readonly Reference[];
  readonly instantiation: Instantiation;
  /** What decorators and autowiring inject. For a factory's product, that is planned once its class is seen. */
  readonly members: readonly MemberPlan[];
  readonly properties: readonly PropertyPlan[];
  /** What `@ConfigurationProperties` will set, as far as the class shows that. Creation asks the instance. */
  readonly bound?: InjectedValue;
}

export type Instantiation =
  /** `fn` is `type`, or a subclass with the container's methods. */
  | ({ readonly kind: 'construct'; readonly type: Class } & Call)
  | ({ readonly kind: 'call'; readonly receiver: unknown } & Call)
  | InstanceFactory;

export interface InstanceFactory {
  readonly kind: 'method';
  readonly owner: Reference;
  readonly methodName: string;
  /** Absent where the method is known only once the bean that has it exists. `given` is then placed for it. */
  readonly call: Call | undefined;
  readonly callsOriginal: boolean;
  readonly given: readonly ArgumentPlan[];
  /** `given` as the method's declaration would have it, where there is no `call`. */
  readonly foreseen?: readonly PlacedArgument[];
  /** What is declared of the bean that has the method. */
  readonly members?: DeclaredMembers;
}

/** A function and its arguments, in the order in which they are built. */
export interface Call {
  readonly fn: Producer;
  readonly args: readonly PlacedArgument[];
  /** What the function is declared to return. */
  readonly product?: DeclaredMembers;
}

/** A value, where it goes, and what that holds. */
export interface InjectedValue {
  readonly plan: ValuePlan;
  readonly target: Target;
  readonly type: ValueType | undefined;
}

export interface PlacedArgument extends InjectedValue {
  readonly position: number;
}

/** What a value is injected into, for messages. */
export interface Target {
  /** `the property 'age'`, `the argument 'port'` */
  readonly description: string;
  /** Decides whether the value is secret. */
  readonly name: string | undefined;
  /** Whether it is the object that a bean's options make. */
  readonly isOptions?: boolean;
}

/** An argument as the definition gives it, before it has a parameter. */
export interface ArgumentPlan {
  readonly value: ValuePlan;
  readonly index: number | undefined;
  readonly name: string | undefined;
  readonly type: ValueType | undefined;
  readonly source: Source | undefined;
  /** Whether it is the object that a bean's options make, which follows all the others. */
  readonly isOptions?: boolean;
}

export interface MemberPlan {
  readonly member: MemberInjection;
  readonly values: readonly InjectedValue[];
  /** The positions of the values without which an optional method is not called. */
  readonly indispensable?: readonly number[];
}

export interface PropertyPlan extends Target {
  readonly name: string;
  readonly path: readonly PathStep[];
  /** The decorated field that it overrides, if any. */
  readonly member?: MemberInjection;
  readonly value: ValuePlan;
  /** What is known of its type before there is an instance. */
  readonly type?: ValueType;
  readonly source: Source | undefined;
}

export type ValuePlan =
  | TextPlan
  | Reference
  | ExpressionPlan
  | DependencyPlan
  | { readonly kind: 'injection-point'; readonly source: Source | undefined }
  | { readonly kind: 'constant'; readonly value: unknown; readonly source: Source | undefined }
  | { readonly kind: 'bean'; readonly plan: BeanPlan; readonly source: Source | undefined }
  | ListPlan
  | TablePlan;

export interface ListPlan {
  readonly kind: 'list' | 'set';
  readonly items: readonly ValuePlan[];
  readonly source: Source | undefined;
}

/** `props` makes a plain object. */
export interface TablePlan {
  readonly kind: 'map' | 'props';
  readonly entries: readonly EntryPlan[];
  readonly source: Source | undefined;
}

export interface TextPlan {
  readonly kind: 'text';
  readonly text: string;
  /** The type that the file states. It wins over the target's. */
  readonly type: ValueType | undefined;
  readonly parts: readonly TextPart[] | undefined;
  readonly source: Source | undefined;
}

export interface ExpressionPlan extends LinkedExpression {
  readonly kind: 'expression';
  readonly type: ValueType | undefined;
  /** Whether its result is the name of the bean to inject, as in `ref="#{...}"`. */
  readonly namesBean: boolean;
}

export interface Reference {
  readonly kind: 'reference';
  readonly name: string;
  readonly toParent: boolean;
  readonly source: Source | undefined;
}

export interface DependencyPlan {
  readonly kind: 'dependency';
  readonly dependency: Dependency;
  readonly candidates: readonly Candidate[];
  /** Whether the candidates have to be chosen again at creation, once factories have shown what they make. */
  readonly isOpen: boolean;
  readonly source: Source | undefined;
}

export interface EntryPlan {
  readonly key: ValuePlan;
  readonly value: ValuePlan;
  /** Whether the file says that it is meant, also if the target's type has no such field. */
  readonly isForced?: boolean;
}

export function textPlan(text: string, source: Source | undefined, type?: ValueType): TextPlan {
  return { kind: 'text', text, type, parts: undefined, source };
}

export function referenceTo(name: string, source?: Source): Reference {
  return { kind: 'reference', name, toParent: false, source };
}
