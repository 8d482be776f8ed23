import { BeansError, type ConfigurableBeanFactory } from '../index.js';

const METHODS = { executor: 'submit', scheduler: 'schedule', 'exception handler': 'handleUncaughtException' };

export type Role = keyof typeof METHODS;

/** Any bean can be named for a role, and one of the wrong kind would fail only once there is work. */
export function checkRole(factory: ConfigurableBeanFactory, name: string, bean: unknown, role: Role): void {
  if (typeof Reflect.get(Object(bean) as object, METHODS[role]) === 'function') return;
  throw BeansError.of({
    code: 'wrong-type',
    message: `'${name}' cannot serve as the ${role}: it has no method ${METHODS[role]}().`,
    source: factory.containsBeanDefinition(name) ? factory.getBeanDefinition(name).source : undefined,
  });
}
