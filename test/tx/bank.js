import { annotate } from 'beanwire';
import { PgTransactionManager as Manager, Transactional } from 'beanwire/tx';
import { load } from '../support/fixtures.js';

/** A service whose method `run` has the given attributes, and runs the work that it is given. */
export function transactional(attributes) {
  class Service {
    async run(work) {
      return await work();
    }
  }
  return annotate(Service, 'run', Transactional(attributes));
}

/** A context with a real pg pool, its manager `db`, and a service for each entry. */
export function loadBank(pool, services) {
  const classes = Object.fromEntries(
    Object.entries(services).map(([name, attributes]) => [name, transactional(attributes)]),
  );
  const defined = Object.keys(services).map((name) => `<bean id="${name}" class="${name}"/>`);
  const body = `<tx:annotation-driven/>${defined.join('')}
    <bean id="pool" class="pool" destroy-method="end"/><bean id="db" class="Manager" c:_0-ref="pool"/>`;
  return load(body, { classes: { ...classes, pool, Manager } });
}

export const failureOf = (promise) =>
  promise.then(
    () => 'it succeeded',
    (error) => error.problems?.[0].code ?? error.message,
  );
