import { callerFile, callSite } from '../../core/places/call-site.js';
import {
  describeKind,
  findDescriptor,
  isPlainObject,
  isProducer,
  type Class,
  type Producer,
} from '../../core/runtime/objects.js';
import { isToken } from '../../reflection/types/token.js';
import {
  TYPE,
  USE,
  useOf,
  type Annotation,
  type AnnotationOf,
  type AnnotationTarget,
  type AnnotationType,
  type AnnotationUse,
  type Attributes,
  type Decorator,
} from './annotation-type.js';
import { checkGiven, misuse, readAttributes, type Alias } from './attributes.js';
import { apply, readDecoratorCall } from './decorator-calls.js';

export interface AnnotationSpec<S> {
  /** Annotations with the same id are the same, so that two installed copies of a package agree. */
  readonly id?: string;
  /** Each attribute with its default, which also gives its type, or with `aliasFor(...)`. */
  readonly attributes?: S;
  /** Attributes that every use has to give. */
  readonly required?: readonly (keyof S & string)[];
  /** The annotations that this one stands for too, bare or called. */
  readonly meta?: readonly (Decorator | AnnotationOf)[];
  /** Where it may stand. Anywhere, by default. */
  readonly targets?: readonly AnnotationTarget[];
  readonly repeatable?: boolean;
  /** Whether subclasses of a class that has it have it too. */
  readonly inherited?: boolean;
  /** Say so if `value` takes classes. Legacy decorators cannot otherwise tell `@It(Class)` from a bare `@It`. */
  readonly takesClass?: boolean;
}

type AttributesOf<S> = { [K in keyof S]: S[K] extends Alias<infer T> ? T : S[K] };

type Internals = Partial<Pick<AnnotationType, 'locatesModule' | 'mark'>>;

/** A bare decorator is called by a compiler's helper, which a few more frames lead past. */
const FRAMES_TO_CLASS = 5;

/** Defines an annotation, which works as a decorator of either dialect, bare or called, and with `annotate`. */
export function defineAnnotation<S extends object = object>(
  name: string,
  spec: AnnotationSpec<S> = {},
): Annotation<AttributesOf<S>> {
  return create(typeOf(name, spec, {}, defineAnnotation)) as Annotation<AttributesOf<S>>;
}

/** One of beanwire's own, on which two installed copies agree. `A` states its attributes for the declarations. */
export function builtInAnnotation<A extends object = object>(
  name: string,
  spec: AnnotationSpec<{ [K in keyof A]: A[K] | Alias }>,
  internals: Internals = {},
): Annotation<A> {
  return create(
    typeOf<{ [K in keyof A]: A[K] | Alias }>(name, { ...spec, id: `beanwire.@${name}` }, internals, builtInAnnotation),
  ) as Annotation<A>;
}

function typeOf<S extends object>(
  name: string,
  spec: AnnotationSpec<S>,
  internals: Internals,
  callee: Producer,
): AnnotationType {
  const source = callSite(callee);
  const meta = (spec.meta ?? []).map((given) => {
    const use = useOf(given, source);
    if (!use) throw misuse(`A meta-annotation of @${name} is ${describeKind(given)}, and not an annotation.`, source);
    return use;
  });
  const attributes = readAttributes(name, spec.attributes ?? {}, meta, source);
  const valueIsClass = attributes.overrides.some(({ from, type }) => from === 'value' && type.takesClass);
  const { required = [], targets, repeatable = false, inherited = false, takesClass = valueIsClass } = spec;
  const locatesModule = meta.some(({ type }) => type.locatesModule);
  return {
    name,
    key: spec.id === undefined ? Symbol(name) : Symbol.for(spec.id),
    ...attributes,
    required,
    meta,
    targets,
    repeatable,
    inherited,
    takesClass,
    locatesModule,
    ...internals,
  };
}

function create(type: AnnotationType): unknown {
  const mayBeBareOnClass = !type.takesClass && (type.targets?.includes('class') ?? true);
  const annotation = (...args: unknown[]): Decorator | undefined => {
    const bare = readDecoratorCall(args, mayBeBareOnClass);
    const frames = bare ? FRAMES_TO_CLASS : 1;
    const source = callSite(annotation, frames);
    const module = type.locatesModule ? callerFile(annotation, frames) : undefined;
    const use = { type, given: bare ? {} : checkGiven(type, attributesIn(args, type), source), source, module };
    if (!bare) return decoratorFor(use);
    apply(use, bare);
    return undefined;
  };
  return Object.defineProperties(annotation, { name: { value: type.name }, [TYPE]: { value: type } });
}

/** One plain object is the attributes. Anything else is short for `value`. */
function attributesIn(args: readonly unknown[], { defaults }: AnnotationType): Attributes {
  const [first] = args;
  if (args.length === 0) return {};
  if (args.length === 1 && isPlainObject(first) && !isToken(first) && !Object.hasOwn(first, 'matches')) return first;
  return { value: Array.isArray(defaults.value) ? args.flat() : args.length > 1 ? args : first };
}

function decoratorFor(use: AnnotationUse): Decorator {
  const decorator = (...args: unknown[]): void => {
    const application = readDecoratorCall(args, true);
    if (!application)
      throw misuse(
        `@${use.type.name}(...) was called, but not as a decorator.`,
        use.source,
        'In plain JavaScript, use annotate(Class, ...).',
      );
    apply(use, application);
  };
  return Object.defineProperty(decorator, USE, { value: use });
}

type Annotations = (Decorator | AnnotationOf)[];

/** Applies annotations without decorator syntax: to a class, or to one of its members. It gives the class. */
export function annotate<T extends Class>(
  type: T,
  ...annotations: Annotations | [member: string | symbol, ...Annotations]
): T {
  const source = callSite(annotate);
  if (!isProducer(type)) throw misuse(`annotate takes a class first, not ${describeKind(type)}.`, source);
  const [first] = annotations;
  const member = typeof first === 'string' || typeof first === 'symbol' ? first : undefined;
  const prototype = type.prototype as object;
  const isStatic =
    member !== undefined && !(member in prototype) && typeof findDescriptor(type, member)?.value === 'function';
  const owner = isStatic ? type : prototype;
  const application = readDecoratorCall(
    member === undefined ? [type] : [owner, member, findDescriptor(owner, member)],
    true,
  );
  // Decorators apply from the last to the first.
  for (const given of annotations.slice(member === undefined ? 0 : 1).reverse()) {
    const use = useOf(given, source);
    if (!use || !application)
      throw misuse(`annotate was given ${describeKind(given)}, which is not an annotation.`, source);
    apply({ ...use, module: use.module ?? (use.type.locatesModule ? callerFile(annotate) : undefined) }, application);
  }
  return type;
}
