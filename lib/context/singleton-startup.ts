import type { Container } from '../beans/container.js';
import { isFactoryBean } from '../beans/contracts.js';
import { scopeOf } from '../beans/definition/bean-definition.js';
import { beanFailure } from '../beans/creation/failures.js';
import { methodOf } from '../core/objects.js';
import { settled, start, type Task } from '../core/task.js';

/** Builds every singleton that is not lazy, and then tells those that want to know. */
export function* buildSingletons(container: Container, inParallel: boolean): Task {
  const names = container.definitions.names();
  if (inParallel) yield* buildSideBySide(container, names);
  else for (const name of names) yield* buildIfEager(container, name);

  for (const name of names) {
    const singleton = container.singletons.get(name);
    const callback = methodOf(singleton, 'afterSingletonsInstantiated');
    if (!callback) continue;
    try {
      yield* settled(callback.call(singleton));
    } catch (error) {
      throw beanFailure([container.culprit(name)], 'afterSingletonsInstantiated', error);
    }
  }
}

function* buildIfEager({ merged, creator, definitions }: Container, name: string): Task {
  const definition = merged.local(name);
  if (!definition || definition.abstract || definition.lazyInit || scopeOf(definition) !== 'singleton') return;
  // An alias has taken the name over.
  if (definitions.aliases.get(name)) return;
  const bean = yield* creator.instanceOf(name, undefined);
  if (isFactoryBean(bean) && bean.isEagerInit?.()) yield* creator.obtain(name, undefined);
}

/** After the first failure nothing new is begun. What is under way is waited for when the context shuts down. */
function* buildSideBySide(container: Container, names: readonly string[]): Task {
  const underWay: Promise<unknown>[] = [];
  try {
    for (const name of names) {
      const outcome = start(buildIfEager(container, name));
      if (outcome instanceof Promise) underWay.push(outcome);
    }
  } catch (error) {
    void Promise.allSettled(underWay);
    throw error;
  }
  yield Promise.all(underWay);
}
