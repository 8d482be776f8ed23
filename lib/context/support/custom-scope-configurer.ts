import type { ConfigurableBeanFactory } from '../../beans/bean-factory.js';
import type { Scope } from '../../beans/contracts.js';
import { LOWEST_PRECEDENCE } from '../../beans/ordering.js';

/** Registers scopes from a bean file: `scopes` maps each name to a bean. */
export class CustomScopeConfigurer {
  scopes = new Map<string, Scope>();
  order = LOWEST_PRECEDENCE;

  getOrder(): number {
    return this.order;
  }

  postProcessBeanFactory(factory: ConfigurableBeanFactory): void {
    for (const [name, scope] of this.scopes) factory.registerScope(name, scope);
  }
}
