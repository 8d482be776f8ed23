import {
  Autowired,
  BeansError,
  Inject,
  MergedAnnotations,
  Resource,
  Value,
  type Class,
  type GenericApplicationContext,
} from '../../index.js';
import { hierarchyOf, withAncestors } from '../ancestry.js';
import {
  isSelfStoring,
  stateOfCollection,
  stateOfFields,
  textOf,
  type FieldRole,
  type Fields,
  type Wiring,
} from './bean-states.js';
import type { BeanState } from './session-record.js';

const PRIVATE_FIELD = /(?<=(?:^|[{};])\s*)#[\p{ID_Continue}$]+(?=\s*[=;])/gmu;

/** Tells the data of a session bean from its wiring, which each request makes anew. */
export class SessionFields {
  /** By the name of the bean. */
  readonly #wirings = new Map<string, Wiring>();
  readonly #warnings = new Set<string>();

  constructor(private readonly context: GenericApplicationContext) {}

  /** `bean` has just been built. */
  stateOf(name: string, bean: unknown): BeanState {
    if (typeof bean !== 'object' || bean === null)
      throw BeansError.of({ code: 'bad-session', message: 'A session bean has to be an object.' });
    if (isSelfStoring(bean))
      return { read: () => bean.getSessionState(), write: (state) => bean.setSessionState(state) };
    const content = stateOfCollection(bean);
    const wiring = this.#wiringOf(name, bean as Fields, content !== undefined);
    return content ?? stateOfFields(bean as Fields, wiring, (field) => this.#warnOfReplaced(name, field));
  }

  #warnOfReplaced(name: string, field: string): void {
    const warning = `The session does not keep ${field} of '${name}': in a new bean it is a function or another bean. Keep the data in a field of its own.`;
    if (!this.#warnings.has(warning)) this.context.getLogger().warn(warning);
    this.#warnings.add(warning);
  }

  /** Warns, once for each bean, of what will not be kept. Of a collection, that is all but its content. */
  #wiringOf(name: string, bean: Fields, isCollection: boolean): Wiring {
    const known = this.#wirings.get(name);
    if (known) return known;
    const type = classOf(bean);
    const wiring = new Map<string, FieldRole>();
    const lost = hierarchyOf(type)
      .flatMap((owner) => String(owner).match(PRIVATE_FIELD) ?? [])
      .filter((field) => !this.#isInjected(name, type, field));
    for (const [field, value] of Object.entries(bean)) {
      if (isCollection && /^\d+$/.test(field)) continue;
      const isInjected = this.#isInjected(name, type, field);
      if (textOf(value) === undefined) {
        const mayBeData = !isInjected && !this.#isSingleton(value) && this.#mayBeData(value);
        const isMember =
          typeof value === 'function' || (typeof value === 'object' && !mayBeData && !isContainer(value));
        wiring.set(field, isMember ? 'member' : 'collaborator');
        if (mayBeData) lost.push(field);
      } else if (this.#isSingleton(value)) wiring.set(field, 'collaborator');
      else if (isInjected) wiring.set(field, 'setting');
      else if (isCollection) lost.push(field);
    }
    if (lost.length > 0) {
      this.context
        .getLogger()
        .warn(
          `The session does not keep ${lost.join(', ')} of '${name}': ` +
            (isCollection ? 'only its content. ' : 'only public fields with plain data. ') +
            'To say yourself what is kept, give the bean getSessionState() and setSessionState(state).',
        );
    }
    this.#wirings.set(name, wiring);
    return wiring;
  }

  #isInjected(name: string, type: Class, field: string): boolean {
    const annotations = MergedAnnotations.from(type, field);
    const sets = (beanName: string | undefined, seen: readonly string[]): boolean => {
      if (beanName === undefined || seen.includes(beanName) || !this.context.containsBeanDefinition(beanName))
        return false;
      const { propertyValues, parentName } = this.context.getBeanDefinition(beanName);
      return propertyValues.some((property) => property.name === field) || sets(parentName, [...seen, beanName]);
    };
    return [Autowired, Inject, Resource, Value].some((each) => annotations.isPresent(each)) || sets(name, []);
  }

  /** An options object or a list may be a bean too. */
  #isSingleton(value: unknown): boolean {
    if (typeof value !== 'object' || value === null) return false;
    return withAncestors(this.context).some((context) =>
      context.getBeanNamesForType(classOf(value)).some((name) => {
        const definition = context.containsBeanDefinition(name) ? context.getBeanDefinition(name) : undefined;
        return !definition?.lazyInit && context.isSingleton(name) && beanAtHand(context, name) === value;
      }),
    );
  }

  /** Whether it is, or holds, an instance of a class that the container knows nothing of. */
  #mayBeData(value: unknown, seen = new Set<unknown>()): boolean {
    if (typeof value !== 'object' || value === null || seen.has(value) || textOf(value) !== undefined) return false;
    seen.add(value);
    if (isContainer(value)) {
      if (this.#isSingleton(value)) return false;
      const items: unknown[] = Symbol.iterator in value ? [...(value as Iterable<unknown>)] : Object.values(value);
      return items.some((item) => this.#mayBeData(item, seen));
    }
    return withAncestors(this.context).every(
      (context) =>
        value !== context &&
        value !== context.getEnvironment() &&
        context.getBeanNamesForType(classOf(value)).length === 0,
    );
  }
}

/** A factory's product that is not there yet has not been injected either, and its faults are not the session's. */
function beanAtHand(context: GenericApplicationContext, name: string): unknown {
  try {
    return context.getBean(name);
  } catch {
    return undefined;
  }
}

function isContainer(value: unknown): boolean {
  return [Object, Array, Map, Set].includes(classOf(Object(value) as object) as never);
}

function classOf(object: object): Class {
  return (Reflect.getPrototypeOf(object)?.constructor ?? Object) as Class;
}
