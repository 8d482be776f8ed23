import {
  aliasFor,
  Bean,
  BeansError,
  Conditional,
  defineAnnotation,
  GenericApplicationContext,
  type Annotation,
  type AnnotationMetadata,
  type BeanType,
  type ConfigurableBeanFactory,
  type MergedAnnotation,
} from '../index.js';

interface Outcome {
  readonly match: boolean;
  readonly message: string;
}

type Check<A> = (
  use: MergedAnnotation<A>,
  context: ConfigurableBeanFactory,
  metadata: AnnotationMetadata,
) => Outcome | Promise<Outcome>;

/** An annotation that may stand several times, and lets its class or method in if each use passes the check. */
function defineCondition<A extends object>(
  name: string,
  attributes: object,
  check: Check<A>,
  isAboutBeans = false,
): Annotation<A> {
  const condition = {
    ...(isAboutBeans && { getConfigurationPhase: () => 'REGISTER_BEAN' as const }),
    async matches(context: ConfigurableBeanFactory, metadata: AnnotationMetadata): Promise<Outcome> {
      const outcomes = await Promise.all(
        metadata.annotations.getAll(annotation).map(async (use) => check(use, context, metadata)),
      );
      return (
        outcomes.find(({ match }) => !match) ?? {
          match: true,
          message: outcomes.map(({ message }) => message).join('; '),
        }
      );
    },
  };
  const annotation = defineAnnotation(name, {
    id: `beanwire.@${name}`,
    attributes,
    meta: [Conditional(condition)],
    targets: ['class', 'method'],
    repeatable: true,
    takesClass: isAboutBeans,
  }) as Annotation<A>;
  return annotation;
}

const quoted = (names: readonly string[]): string => names.map((name) => `'${name}'`).join(', ');

function misuse({ name, source }: MergedAnnotation<unknown>, what: string): Error {
  return BeansError.of({ code: 'bad-annotation', message: `@${name} needs ${what}.`, source });
}

interface BeanAttributes {
  /** Classes and tokens. Text is the name of a bean. */
  value: (BeanType | string)[];
  name: string[];
}

/** Each thing that is asked for, with the beans that there are of it so far. A bare one on a method asks for that method's own bean. */
function beansFor(
  use: MergedAnnotation<BeanAttributes>,
  context: ConfigurableBeanFactory,
  { annotations, methodName }: AnnotationMetadata,
): [what: string, names: string[]][] {
  const bean = annotations.get(Bean)?.attributes;
  const own = bean ? [bean.value[0] ?? methodName ?? '', ...(bean.type ? [bean.type] : [])] : [];
  const stated = [...use.attributes.value, ...use.attributes.name];
  const wanted = stated.length > 0 ? stated : own;
  if (wanted.length === 0) throw misuse(use, 'a class, a token or a name, unless it is on a @Bean method');
  return wanted.map((each) => {
    if (typeof each === 'string') return [`named '${each}'`, context.containsBean(each) ? [each] : []];
    const type = (typeof each === 'function' && !each.prototype ? (each as () => BeanType)() : each) as BeanType;
    return [`of the type ${type.name}`, namesForType(context, type)];
  });
}

/** Those of the parent contexts count too, as they do for a name. */
function namesForType(context: ConfigurableBeanFactory, type: BeanType): string[] {
  const parent = context instanceof GenericApplicationContext ? context.getParent() : undefined;
  return [...context.getBeanNamesForType(type), ...(parent ? namesForType(parent, type) : [])];
}

const describeBeans = ([what, names]: [string, string[]]): string =>
  names.length > 0 ? `there is ${quoted(names)}` : `there is no bean ${what}`;

/** Lets a class or a `@Bean` in if there is a bean of each type and name. */
export const ConditionalOnBean: Annotation<BeanAttributes> = defineCondition<BeanAttributes>(
  'ConditionalOnBean',
  { value: [], name: [] },
  (...args) => {
    const found = beansFor(...args);
    const lacking = found.filter(([, names]) => names.length === 0);
    return {
      match: lacking.length === 0,
      message: (lacking.length > 0 ? lacking : found).map(describeBeans).join(', and '),
    };
  },
  true,
);

/** Lets it in if there is a bean of none of them. */
export const ConditionalOnMissingBean: Annotation<BeanAttributes> = defineCondition<BeanAttributes>(
  'ConditionalOnMissingBean',
  { value: [], name: [] },
  (...args) => {
    const found = beansFor(...args);
    const present = found.filter(([, names]) => names.length > 0);
    return {
      match: present.length === 0,
      message: [...new Set((present.length > 0 ? present : found).map(describeBeans))].join(', and '),
    };
  },
  true,
);

interface PropertyAttributes {
  value: string[];
  name: string[];
  prefix: string;
  /** Without it, any value but `false` will do. */
  havingValue: string;
  matchIfMissing: boolean;
}

/** Lets it in if each property has the value. The messages show none, since it may be secret. */
export const ConditionalOnProperty: Annotation<PropertyAttributes> = defineCondition<PropertyAttributes>(
  'ConditionalOnProperty',
  { value: [], name: aliasFor('value'), prefix: '', havingValue: '', matchIfMissing: false },
  (use, context) => {
    const { value: names, prefix, havingValue, matchIfMissing } = use.attributes;
    if (names.length === 0) throw misuse(use, 'the name of a property');
    const outcomes = names.map((name): Outcome => {
      const key = prefix === '' ? name : `${prefix.replace(/\.$/, '')}.${name}`;
      const value = context.getEnvironment().getProperty(key)?.trim().toLowerCase();
      if (value === undefined) return { match: matchIfMissing, message: `'${key}' is not set` };
      if (havingValue === '')
        return { match: value !== 'false', message: `'${key}' is ${value === 'false' ? 'false' : 'set'}` };
      const match = value === havingValue.toLowerCase();
      return { match, message: `'${key}' has ${match ? 'that' : 'another'} value` };
    });
    return (
      outcomes.find(({ match }) => !match) ?? {
        match: true,
        message: outcomes.map(({ message }) => message).join(', and '),
      }
    );
  },
);

/** Lets it in if each module, or `module#Export`, resolves: from the module that says it, or from the application. */
export const ConditionalOnClass: Annotation<{ value: string[]; name: string[] }> = defineCondition<{
  value: string[];
  name: string[];
}>('ConditionalOnClass', { value: [], name: aliasFor('value') }, async (use, context) => {
  const names = use.attributes.value;
  if (names.length === 0 || names.some((name) => typeof name !== 'string'))
    throw misuse(use, "the name of a module, such as 'pg'");
  const absent: string[] = [];
  for (const name of names) {
    if (!(await context.containsClass(name, use.source)) && !(await context.containsClass(name))) absent.push(name);
  }
  return absent.length > 0
    ? { match: false, message: `${quoted(absent)} does not resolve` }
    : { match: true, message: `${quoted(names)} resolves` };
});
