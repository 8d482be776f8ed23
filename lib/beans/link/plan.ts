import type { ValueType } from '../../core/conversion/value-type.js';
import type { Producer } from '../../core/objects.js';
import type { PathStep } from '../../core/properties/property-path.js';
import type { Source } from '../../core/source.js';
import type { TextPart } from '../../env/placeholder-resolver.js';
import type { BeanDefinition } from '../definition/bean-definition.js';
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
  readonly args: readonly ArgumentPlan[];
  readonly properties: readonly PropertyPlan[];
}

/** `args` of the plan go to the function as `placement` says. */
export type Instantiation =
  | { readonly kind: 'construct'; readonly fn: Producer; readonly placement: Placement }
  | { readonly kind: 'call'; readonly fn: Producer; readonly receiver: unknown; readonly placement: Placement }
  /** The method is known only once the bean that has it exists. */
  | { readonly kind: 'method'; readonly owner: Reference; readonly methodName: string };

/** For each argument of a plan, in the same order, the parameter that it fills. */
export type Placement = readonly PlacedArgument[];

export interface PlacedArgument extends Target {
  readonly position: number;
  readonly type: ValueType | undefined;
}

/** What a value is injected into, for messages. */
export interface Target {
  /** `the property 'age'`, `argument 1 ('port')` */
  readonly description: string;
  /** Decides whether the value is secret. */
  readonly name: string | undefined;
}

export interface ArgumentPlan {
  readonly value: ValuePlan;
  readonly index: number | undefined;
  readonly name: string | undefined;
  readonly type: ValueType | undefined;
  readonly source: Source | undefined;
}

export interface PropertyPlan extends Target {
  readonly name: string;
  readonly path: readonly PathStep[];
  readonly value: ValuePlan;
  readonly source: Source | undefined;
}

export type ValuePlan =
  | TextPlan
  | Reference
  | ExpressionPlan
  | { readonly kind: 'constant'; readonly value: unknown; readonly source: Source | undefined }
  | { readonly kind: 'bean'; readonly plan: BeanPlan; readonly source: Source | undefined }
  | { readonly kind: 'list' | 'set'; readonly items: readonly ValuePlan[]; readonly source: Source | undefined }
  | { readonly kind: 'map' | 'props'; readonly entries: readonly EntryPlan[]; readonly source: Source | undefined };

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

export interface EntryPlan {
  readonly key: ValuePlan;
  readonly value: ValuePlan;
}

/** The values directly inside a collection. */
export function valuesIn(value: ValuePlan): readonly ValuePlan[] {
  if ('items' in value) return value.items;
  return 'entries' in value ? value.entries.flatMap((entry) => [entry.key, entry.value]) : [];
}
