import type { Source } from '../../core/places/source.js';
import type { Class } from '../../core/runtime/objects.js';
import type { BeanType } from '../../reflection/types/token.js';
import type { BeanQualifier, PropertyBinding } from '../definition/bean-definition.js';

/** What decorators say that a parameter or a field should get. Its declared type and its name fill in the rest. */
export interface Wanted {
  /** Text with placeholders and expressions, in place of a bean. */
  readonly text?: string;
  readonly type?: BeanType;
  /** Tried in turn where no bean has `type`. */
  readonly otherTypes?: readonly BeanType[];
  /** The one bean that will do. */
  readonly name?: string;
  /** Whether a bean named as the member wins over the type, as with `@Resource`. */
  readonly prefersName?: boolean;
  readonly qualifiers?: readonly WantedQualifier[];
  readonly shape?: 'array' | 'set' | 'map';
  readonly optional?: boolean;
  /** Whether its method is left uncalled where there is no such bean, as with `@Autowired({ required: false })`. */
  readonly skipsMethod?: boolean;
  readonly timing?: 'lazy' | 'provider';
  /** An `ObjectProvider` can be asked whether there is one bean, so none or several are no problem at the start. */
  readonly isLenient?: boolean;
  /** The annotations at the place, for an `InjectionPoint`. */
  readonly annotations?: unknown;
  readonly source?: Source;
}

export interface WantedQualifier extends BeanQualifier {
  readonly defaults?: Readonly<Record<string, unknown>>;
  /** What its own `@Qualifier('name')` says, which a bean may match in its place. */
  readonly fallback?: string;
}

/** A field, setter or method that is injected. */
export interface MemberInjection {
  readonly name: string;
  /** The class that declares it. */
  readonly owner: Class;
  readonly wanted: readonly (Wanted | undefined)[];
  /** For a method: the function, whose parameters `wanted` is about. */
  readonly method?: (...args: never[]) => unknown;
  readonly isMethod: boolean;
  readonly read: (bean: object) => unknown;
  readonly inject: (bean: object, values: readonly unknown[]) => unknown;
  readonly source: Source | undefined;
}

/** A method that the container implements, to give a bean. Without a name or a type, its return type says which. */
export interface LookupMethod {
  readonly methodName: string;
  readonly wanted: Wanted;
}

export interface AnnotatedMethod {
  readonly name: string;
  readonly call: (bean: object) => unknown;
  readonly source: Source | undefined;
}

/** What the container learns of classes once annotations are turned on. Each method may throw a BeansError. */
export interface ClassMetadata {
  /** For the constructor, or else for a method of the prototype or a static one. */
  parametersOf(
    type: Class,
    method?: { readonly name: string; readonly isStatic: boolean },
  ): readonly (Wanted | undefined)[];
  /** Superclasses first, and in each the fields before the methods. */
  membersOf(type: Class): readonly MemberInjection[];
  /** The properties that a definition has to set. */
  requiredOf(type: Class): readonly { readonly name: string; readonly source: Source | undefined }[];
  lookupMethodsOf(type: Class): readonly LookupMethod[];
  initMethodsOf(type: Class): readonly AnnotatedMethod[];
  destroyMethodsOf(type: Class): readonly AnnotatedMethod[];
  qualifiersOf(type: Class): readonly BeanQualifier[];
  priorityOf(type: Class): number | undefined;
  propertyBindingOf(type: Class): PropertyBinding | undefined;
}

/** Holds the metadata, which is not there until a context turns annotations on. */
export interface MetadataHolder {
  current: ClassMetadata | undefined;
}
