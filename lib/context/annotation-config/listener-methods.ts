import { readMember, type AnnotationMetadataReader } from '../../annotations/annotation-metadata.js';
import { EventListener, Order } from '../../annotations/decorators/components.js';
import { misuse } from '../../annotations/model/attributes.js';
import type { AnnotatedMember } from '../../annotations/model/merged-annotations.js';
import { typeFrom } from '../../annotations/wanted-reading.js';
import type { Creation } from '../../beans/creation/tracking/creation.js';
import { STANDS_FOR, type Culprit } from '../../beans/creation/tracking/failures.js';
import { emptyDefinition } from '../../beans/definition/bean-definition.js';
import { linkExpression, type LinkedExpression } from '../../beans/link/expression-linking.js';
import { LinkScope } from '../../beans/link/link-scope.js';
import { LOWEST_PRECEDENCE } from '../../beans/ordering.js';
import { targetOf } from '../../beans/proxies/forwarding-proxy.js';
import { scopedTargetName } from '../../beans/proxies/scoped-proxy.js';
import { unlessDetached } from '../../core/async/detaching.js';
import { whenLoaded } from '../../core/async/loading.js';
import { isPromise } from '../../core/async/promises.js';
import { finish, settled, type Task } from '../../core/async/task.js';
import { errorOf, refusal } from '../../core/errors/beans-error.js';
import type { Finding } from '../../core/errors/problem.js';
import { describeKind, type Class, type Method } from '../../core/runtime/objects.js';
import { isSubtype } from '../../reflection/types/token.js';
import { DEFER, type DeferringListener, type MethodListeners } from '../events/multicaster.js';
import type { ContextParts } from '../setup/context-parts.js';

type Listener = DeferringListener & { getOrder(): number; readonly [STANDS_FOR]: Culprit };

/** Makes a listener of each `@EventListener` method. Its bean is fetched when an event for it comes. */
export class ListenerMethods implements MethodListeners {
  #listeners: { readonly revision: number; readonly list: Listener[] } | undefined;
  readonly #known = new Map<string, Class>();
  readonly #names = new WeakMap<object, string>();

  constructor(
    private readonly parts: ContextParts,
    private readonly metadata: AnnotationMetadataReader,
  ) {}

  noteFinished(name: string, type: Class): void {
    if (this.#known.get(name) !== type && this.#methodsOf(type).length > 0) this.#listeners = undefined;
  }

  *all(): Task<Listener[]> {
    const { container } = this.parts;
    if (this.#listeners?.revision === container.revision) return this.#listeners.list;
    const list: Listener[] = [];
    const findings: Finding[] = [];
    for (const name of [...container.definitions.names(), ...container.singletons.registeredNames()]) {
      const { type } = container.candidates.describe(name);
      if (!type || name.startsWith(scopedTargetName('')) || container.singletons.isStandIn(name)) continue;
      this.#known.set(name, type);
      for (const member of this.#methodsOf(type)) {
        const scope = new LinkScope(
          container.linker.services,
          { name, label: `'${name}'`, scope: 'prototype' },
          member.annotations.get(EventListener)?.source,
          findings,
        );
        const listener = yield* whenLoaded(() => scope.attempt(() => this.#listenerFor(member, scope)));
        if (listener) list.push(listener);
      }
    }
    if (findings.length > 0) throw errorOf(findings);
    this.#listeners = { revision: container.revision, list };
    return list;
  }

  /** One object that two `@Bean` methods return hears an event once. */
  #listensUnderAnotherName(bean: object, name: string): boolean {
    const first = this.#names.get(bean);
    if (first !== undefined && first !== name && this.parts.container.singletons.get(first) === bean) return true;
    this.#names.set(bean, name);
    return false;
  }

  #methodsOf(type: Class): AnnotatedMember[] {
    return this.metadata.annotatedMembers(type).filter(({ annotations }) => annotations.isPresent(EventListener));
  }

  #listenerFor(member: AnnotatedMember, scope: LinkScope): Listener {
    const { owner, site, annotations } = member;
    const { value = [], condition = '', dispatcher } = annotations.get(EventListener)?.attributes ?? {};
    const { reflection } = scope.services;
    const method = { name: site.member ?? '', isStatic: false };
    const [parameter] = reflection.signatureOf({ fn: site.method, owner, method }).parameters;
    const declared = parameter?.declared?.beans?.().type;
    const classes = value.length > 0 ? value.map((given) => typeFrom(given, scope.source)) : declared ? [declared] : [];
    if (classes.length === 0 || site.isStatic) {
      const message = site.isStatic
        ? '@EventListener cannot stand on a static method.'
        : `It is not known which events ${String(site.member)}() of ${scope.label} is for.`;
      throw misuse(
        message,
        scope.source,
        'On a method of the instance, name the class: @EventListener(OrderPlaced). For all events, name Object.',
      );
    }
    const variables = ['event', 'a0', 'p0', parameter?.name ?? 'event'];
    const text = condition.startsWith('#{') ? condition : `#{${condition}}`;
    const linked = condition === '' ? undefined : linkExpression(scope, [{ text }], scope.source, variables);
    const { definition = emptyDefinition() } = this.parts.container.culprit(scope.beanName);
    const label = `${scope.label} (${String(site.member)})`;
    const order = annotations.get(Order)?.attributes.value ?? LOWEST_PRECEDENCE;
    const logger = { warn: (message: string) => this.parts.log(message, scope.source) };
    const dispatch = dispatcher?.({ label, annotations, order, logger });
    const deliver = (event: unknown): unknown =>
      finish(this.#deliver(event, scope, member, linked && { linked, variables }));
    return {
      [STANDS_FOR]: { label, definition: { ...definition, source: scope.source } },
      getOrder: () => order,
      supportsEventType: (type) =>
        reflection.withSupertypes([type]).some((known) => classes.some((wanted) => isSubtype(known, wanted))),
      [DEFER]: dispatch && ((event) => dispatch(() => deliver(event))),
      onApplicationEvent: deliver,
    };
  }

  *#deliver(
    event: unknown,
    scope: LinkScope,
    { site }: AnnotatedMember,
    condition: { linked: LinkedExpression; variables: string[] } | undefined,
  ): Task {
    const { container, events } = this.parts;
    const publisher: Creation | undefined = container.userCode.current();
    if (condition) {
      const variables = new Map<string, unknown>([
        ...condition.variables.map((name) => [name, event] as const),
        ['root', { event, args: [event] }],
      ]);
      const bean = (name: string) => container.creator.obtain(name, publisher);
      const holds = yield* container.expressions.evaluate(condition.linked, { label: scope.label, bean, variables });
      if (typeof holds !== 'boolean')
        throw refusal(
          'bad-expression',
          `The condition of ${scope.label} gives ${describeKind(holds)}, and not true or false.`,
          { source: scope.source },
        );
      if (!holds) return;
    }
    if (!events.canReach(scope.beanName, publisher)) return;
    const given = (yield* container.creator.obtain(scope.beanName, publisher)) as object;
    if (this.#listensUnderAnotherName(given, scope.beanName)) return;
    // No proxy has the #private members of its target.
    const bean = String(site.member).startsWith('#') ? targetOf(given) : given;
    const returned = unlessDetached((readMember(site, bean) as Method).call(bean, event));
    const result = yield* settled(isPromise(returned) ? Promise.resolve(returned) : returned);
    // As in Spring, what it returns is published. A number or a boolean is more likely the chance result of its last line.
    for (const next of [result].flat()) if (typeof next === 'object' && next !== null) yield* events.publish(next);
  }
}
