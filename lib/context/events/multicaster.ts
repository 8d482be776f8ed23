import type { Container } from '../../beans/container.js';
import type { Creation } from '../../beans/creation/tracking/creation.js';
import type { BeanPlan } from '../../beans/link/plan.js';
import { whenLoaded } from '../../core/async/loading.js';
import { settled, type Task } from '../../core/async/task.js';
import { refusal } from '../../core/errors/beans-error.js';
import type { Warn } from '../../core/errors/logger.js';
import { callbackOf, isStandIn } from '../../core/runtime/callbacks.js';
import { classOf, describeKind, type Class } from '../../core/runtime/objects.js';
import type { ParentContext } from '../setup/parent-context.js';
import { BeansInRole, inOrderOfBeans } from '../startup/bean-roles.js';
import type { ApplicationListener } from './application-events.js';
import { CustomMulticaster } from './custom-multicaster.js';
import { tell, type ApplicationEventMulticaster } from './simple-multicaster.js';

/** Runs one listener's turn. By default its failure ends the publication, and reaches the publisher. */
export type Delivery = (deliver: () => unknown, listener: object) => Task<unknown>;

const BEAN_NAME = 'applicationEventMulticaster';

export const DEFER = Symbol('defer');

/** A listener that may take an event when it is published, to hear it later. It gives false to hear it in its turn. */
export interface DeferringListener extends ApplicationListener {
  readonly [DEFER]?: (event: unknown) => false | Promise<void> | undefined;
}

/** The listeners that annotated methods are. */
export interface MethodListeners {
  all(): Task<readonly DeferringListener[]>;
  /** The class of a bean that a factory has made is known only now. */
  noteFinished(name: string, type: Class): void;
}

export function isListener(value: unknown): value is ApplicationListener {
  return callbackOf(value, 'onApplicationEvent') !== undefined;
}

/** Hands events to the listeners of a context, one after another, and then to its parent's. */
export class Multicaster {
  /** Present once annotations are turned on. */
  methods: MethodListeners | undefined;
  readonly #added = new Set<ApplicationListener>();
  readonly #built = new Map<BeanPlan, ApplicationListener>();
  readonly #named: BeansInRole;
  /** Events from post-processors, which wait until listeners can be built. */
  #early: unknown[] | undefined = [];
  #custom: CustomMulticaster | undefined;

  constructor(
    private readonly container: Container,
    private readonly parent: () => ParentContext | undefined,
    private readonly warn: Warn,
  ) {
    this.#named = new BeansInRole(container, isListener);
  }

  add(listener: ApplicationListener): void {
    this.#added.add(listener);
  }

  remove(listener: ApplicationListener): void {
    this.#added.delete(listener);
  }

  /** Singletons listen from when they are finished, also inner ones and those whose class was not known. */
  noteFinished(plan: BeanPlan, bean: unknown): void {
    if (plan.scope !== 'singleton') return;
    if (isListener(bean) && !isStandIn(bean)) this.#built.set(plan, bean);
    if (plan.instantiation.kind !== 'construct') this.methods?.noteFinished(plan.key, classOf(bean) ?? Object);
  }

  /** A closing context builds nothing more, and a listener that needs the publisher in order to be constructed cannot hear it. */
  canReach(name: string, publisher: Creation | undefined): boolean {
    const { names, inFlight, singletons } = this.container;
    const underWay = inFlight.claimOn(names.canonical(name));
    if (!underWay || underWay.early || !publisher?.holdsUp(underWay))
      return inFlight.accepting || singletons.has(names.canonical(name));
    this.warn(
      `'${name}' misses an event: it cannot be constructed before ${publisher.plan.label}, which publishes it.`,
      underWay.plan.definition.source,
    );
    return false;
  }

  *open(): Task {
    yield* this.#findBean();
    const early = this.#early ?? [];
    this.#early = undefined;
    for (const event of early) yield* this.publish(event);
  }

  close(): void {
    this.#added.clear();
    this.#built.clear();
    this.#custom = undefined;
    this.#early = undefined;
  }

  *publish(event: unknown, delivery: Delivery = (deliver) => settled(deliver())): Task {
    if (this.#early) {
      this.#early.push(event);
      return;
    }
    const type = classOf(event) ?? Object;
    const deferred = yield* this.#offerToDefer(event, type);
    const listeners = (yield* this.#listeners()).filter((listener) => !deferred.has(listener));
    const hearers: ApplicationListener[] = [];
    const custom = this.#custom;
    for (const listener of listeners) {
      if (!(yield* this.#hears(listener, type))) continue;
      if (custom) hearers.push(listener);
      else yield* delivery(() => tell(listener, event), listener);
    }
    if (custom) yield* delivery(() => custom.multicast(event, listeners, hearers), custom.bean);
    for (const pending of deferred.values()) yield* settled(pending);
    const parent = this.parent();
    if (parent) yield* parent.publish(event, delivery);
  }

  /** This comes first, since the publisher need not wait for the other listeners, and its transaction may end meanwhile. */
  *#offerToDefer(event: unknown, type: Class): Task<Map<ApplicationListener, Promise<void> | undefined>> {
    const deferred = new Map<ApplicationListener, Promise<void> | undefined>();
    for (const listener of this.methods ? yield* this.methods.all() : []) {
      const outcome = listener[DEFER] && listener.supportsEventType?.(type) ? listener[DEFER](event) : false;
      if (outcome !== false) deferred.set(listener, outcome);
    }
    return deferred;
  }

  *#findBean(): Task {
    const { names, creator, definitions } = this.container;
    if (!names.hasLocal(BEAN_NAME)) return;
    const bean = yield* creator.obtain(BEAN_NAME, undefined);
    if (!callbackOf(bean, 'multicastEvent')) {
      throw refusal('wrong-type', `'${BEAN_NAME}' is ${describeKind(bean)} without a method multicastEvent.`, {
        source: definitions.get(names.canonical(BEAN_NAME))?.source,
        hint: 'The context has the bean of this name deliver its events. Give this one another name.',
      });
    }
    this.#custom = new CustomMulticaster(bean as ApplicationEventMulticaster, (listener, type) =>
      this.#hears(listener, type),
    );
  }

  /** One that does not say goes by the `E` of the `ApplicationListener<E>` that its class implements. */
  *#hears(listener: ApplicationListener, event: Class): Task<boolean> {
    const supports = callbackOf(listener, 'supportsEventType');
    if (supports) return supports.call(listener, event) !== false;
    const { reflection } = this.container;
    const declared = reflection.typeArgumentOf(classOf(listener) ?? Object, 'ApplicationListener');
    return !declared || (yield* whenLoaded(() => declared.admits(reflection.withSupertypes([event]))));
  }

  *#listeners(): Task<ApplicationListener[]> {
    const { container } = this;
    const publisher = container.userCode.current();
    const named: unknown[] = [];
    for (const name of this.#named.names()) {
      if (this.canReach(name, publisher)) named.push(yield* container.creator.obtain(name, publisher));
    }
    if (this.methods) named.push(...(yield* this.methods.all()));
    for (const [plan, bean] of this.#built) if (!container.holds(plan, bean)) this.#built.delete(plan);
    return inOrderOfBeans(container, [
      ...new Set([...this.#added, ...this.#built.values(), ...named.filter(isListener)]),
    ]);
  }
}
