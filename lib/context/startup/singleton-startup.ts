import type { Container } from '../../beans/container.js';
import { isFactoryBean } from '../../beans/contracts.js';
import { beanFailure } from '../../beans/creation/tracking/failures.js';
import { scopeOf } from '../../beans/definition/bean-definition.js';
import { beansToBuildInOrder } from '../../beans/link/cycle-entries.js';
import { completionOf } from '../../core/async/promises.js';
import { start, type Task } from '../../core/async/task.js';
import { callbackOf, isStandIn } from '../../core/runtime/callbacks.js';

/** Builds every singleton that is not lazy, and then tells those that want to know. */
export function* buildSingletons(container: Container, inParallel: boolean): Task {
  const names = container.definitions.names();
  if (inParallel) yield* container.creator.singletonBuilder.withoutRetries(buildSideBySide(container, names));
  else yield* buildInTurn(container, names);

  const told = new Set<unknown>();
  for (const name of names) {
    const singleton = container.singletons.get(name);
    const callback = callbackOf(singleton, 'afterSingletonsInstantiated');
    if (!callback || isStandIn(singleton) || told.has(singleton)) continue;
    told.add(singleton);
    try {
      yield* container.userCode.waitFor(
        { label: `'${name}'`, step: 'afterSingletonsInstantiated' },
        completionOf(callback.call(singleton), singleton),
      );
    } catch (error) {
      throw beanFailure([container.culprit(name)], 'afterSingletonsInstantiated', error);
    }
  }
}

function* buildInTurn(container: Container, names: readonly string[]): Task {
  const { creator } = container;
  for (const name of names) {
    if (!isEager(container, name)) continue;
    const bean = yield* creator.instanceOf(name, undefined);
    if (isFactoryBean(bean) && callbackOf(bean, 'isEagerInit')?.call(bean)) yield* creator.obtain(name, undefined);
  }
}

function isEager({ merged, definitions }: Container, name: string): boolean {
  const definition = merged.local(name);
  if (!definition || definition.abstract || definition.lazyInit || scopeOf(definition) !== 'singleton') return false;
  // An alias may have taken the name over.
  return !definitions.aliases.get(name);
}

/** After the first failure nothing new is begun. What is under way is waited for when the context shuts down. */
function* buildSideBySide(container: Container, names: readonly string[]): Task {
  const underWay: Promise<unknown>[] = [];

  try {
    const inOrder = beansToBuildInOrder(
      names.flatMap((name) => container.linker.known(name) ?? []),
      (name) => container.names.canonical(name),
    );
    for (const group of [[...inOrder], ...names.filter((name) => !inOrder.has(name)).map((name) => [name])]) {
      const outcome = start(buildInTurn(container, group));
      if (outcome instanceof Promise) underWay.push(outcome);
    }
  } catch (error) {
    void Promise.allSettled(underWay);
    throw error;
  }
  yield Promise.all(underWay);
}
