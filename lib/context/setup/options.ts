import type { Scope } from '../../beans/contracts.js';
import { errorOf, refusal } from '../../core/errors/beans-error.js';
import { DEFAULT_LIMITS, type Limits } from '../../core/errors/limits.js';
import type { Logger } from '../../core/errors/logger.js';
import type { Finding } from '../../core/errors/problem.js';
import { didYouMean } from '../../core/errors/suggest.js';
import { describeKind, isObject, methodOf } from '../../core/runtime/objects.js';
import { quotedList } from '../../core/text/words.js';
import type { PropertySourceLoader } from '../../env/property-source-loader.js';
import type { INSPECTION, Inspection } from '../../readers/inspection.js';
import type { BeanDefinitionReaderClass, NamespaceHandlerOption, Validation } from '../../readers/reader-host.js';
import type { GenericApplicationContext } from '../generic-application-context.js';

/** @internal The key of an option that turns off what only saves time, so that tests can compare the results. */
export const WITHOUT_SHORTCUTS = Symbol.for('beanwire.withoutShortcuts');

type Table<T> = Readonly<Record<string, T>> | ReadonlyMap<string, T>;

export interface ContextOptions {
  /** The active profiles. Without any, `spring.profiles.active` is asked. */
  profiles?: string | readonly string[];
  /** Properties that win over every other source. */
  properties?: Table<unknown>;
  /** Property files for the environment, below its variables. Later ones win. One with `optional:` in front may be missing. */
  propertySources?: string | URL | readonly (string | URL)[];
  /** Loaders for further formats of property files. */
  propertySourceLoaders?: PropertySourceLoader | readonly PropertySourceLoader[];
  /** The folders that `classpath:` locations and dotted class names start from. Default: the working directory, and the package that holds the first source. */
  classpath?: string | URL | readonly (string | URL)[];
  /** What class names stand for. A name that is here is never imported, which a bundled application needs. */
  classes?: Table<unknown>;
  /** Handlers, as classes or objects, by the URI of their namespace. */
  namespaces?: Table<NamespaceHandlerOption>;
  /** Readers for further formats of bean files, by extension. */
  readers?: Table<BeanDefinitionReaderClass>;
  /** Scopes beyond singleton and prototype, by name. */
  scopes?: Table<Scope>;
  /** Its beans can be injected here, and it hears this context's events. */
  parent?: GenericApplicationContext;
  /** `'xsd'` and `'xerces'` run an XSD validator on every file. Default: only where a third party's XSD applies. */
  validation?: Validation;
  /** Starts each singleton as soon as its own dependencies are ready, in place of one after another. */
  parallelInit?: boolean;
  /** Whether a later definition may replace an earlier one, with a warning. Default true. */
  allowBeanDefinitionOverriding?: boolean;
  /** Whether singletons may need each other through properties. Default true. */
  allowCircularReferences?: boolean;
  /** Makes a problem of every warning about the definitions or the settings, except that of overriding. */
  strict?: boolean;
  limits?: Partial<Limits>;
  /** Takes the warnings. Default: standard error. */
  logger?: Logger;
  /** @internal */
  [INSPECTION]?: Inspection;
  /** @internal */
  [WITHOUT_SHORTCUTS]?: boolean;
}

type Rule = readonly [expected: string, accepts: (value: unknown) => boolean];

const oneOrMany = (accepts: (item: unknown) => boolean) => (value: unknown) => [value].flat().every(accepts);
const TABLE: Rule = ['an object or a Map', (value) => typeof value === 'object' && !Array.isArray(value)];
const FLAG: Rule = ['true or false', (value) => typeof value === 'boolean'];
const AMOUNT: Rule = ['a number that is not negative', (value) => typeof value === 'number' && value >= 0];

const RULES: Record<keyof ContextOptions & string, Rule> = {
  profiles: ['a name or a list of names', oneOrMany((item) => typeof item === 'string')],
  properties: TABLE,
  propertySources: [
    'a location or a list of locations',
    oneOrMany((item) => typeof item === 'string' || item instanceof URL),
  ],
  propertySourceLoaders: [
    'a list of objects with getFileExtensions and load',
    oneOrMany((item) => ['getFileExtensions', 'load'].every((name) => methodOf(item, name))),
  ],
  classpath: ['a folder or a list of folders', oneOrMany((item) => typeof item === 'string' || item instanceof URL)],
  classes: TABLE,
  namespaces: TABLE,
  readers: TABLE,
  scopes: TABLE,
  parent: ['a context', (value) => methodOf(value, 'getBeanDefinitionNames') !== undefined],
  validation: ["'auto', 'xsd' or 'xerces'", (value) => value === 'auto' || value === 'xsd' || value === 'xerces'],
  parallelInit: FLAG,
  allowBeanDefinitionOverriding: FLAG,
  allowCircularReferences: FLAG,
  strict: FLAG,
  limits: TABLE,
  logger: ['an object with a warn method', (value) => methodOf(value, 'warn') !== undefined],
};

/** A misspelt option would otherwise do nothing, and say nothing. */
export function checkOptions(options: ContextOptions): void {
  if (!isObject(options) || Array.isArray(options))
    throw refusal('bad-option', `The options are an object, not ${describeKind(options)}.`);
  const limitRules = Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, AMOUNT]));
  const findings = [
    ...check(options, RULES, ''),
    ...(isObject(options.limits) ? check(options.limits, limitRules, 'limits.') : []),
  ];
  if (findings.length > 0) throw errorOf(findings);
}

function check(given: object, rules: Readonly<Record<string, Rule>>, prefix: string): Finding[] {
  return Object.entries(given).flatMap(([name, value]: [string, unknown]): Finding[] => {
    const rule = Object.hasOwn(rules, name) ? rules[name] : undefined;
    if (!rule) {
      const hint = didYouMean(name, Object.keys(rules)) ?? `There are ${quotedList(Object.keys(rules))}.`;
      return [{ code: 'bad-option', message: `There is no option '${prefix}${name}'.`, hint }];
    }
    if (value === undefined || (value !== null && rule[1](value))) return [];
    return [
      {
        code: 'bad-option',
        message: `The option '${prefix}${name}' is ${describeKind(value)}, and has to be ${rule[0]}.`,
      },
    ];
  });
}

export function tableOf<T>(table: Table<T> = {}): Map<string, T> {
  return new Map(table instanceof Map ? (table as ReadonlyMap<string, T>) : Object.entries(table as Record<string, T>));
}

/** By lower-case extension with its dot, however the user wrote that. */
export function byExtension<T>(table: Table<T> | undefined): Map<string, T> {
  return new Map(
    Array.from(tableOf(table), ([extension, value]) => [extension.toLowerCase().replace(/^\.?/, '.'), value]),
  );
}

export function limitsOf({ limits = {} }: ContextOptions): Limits {
  const given = Object.entries<number | undefined>(limits).filter(([, value]) => value !== undefined);
  return { ...DEFAULT_LIMITS, ...Object.fromEntries(given) };
}
