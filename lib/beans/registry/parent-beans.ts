import type { Task } from '../../core/async/task.js';
import type { ConversionService } from '../../reflection/conversion/conversion-service.js';
import type { BeanType } from '../../reflection/types/token.js';
import type { BeanDefinition } from '../definition/bean-definition.js';
import type { Candidate } from '../injection/candidates.js';
import type { BeanFacts } from '../link/bean-facts.js';

/**
 * All that a context asks of its parent's beans. The parent may belong to another installed copy of beanwire, so a
 * change here needs a new version of `AS_PARENT`. Each answer covers the parent's own ancestors.
 */
export interface ParentBeans {
  /** Whether the name gives a bean, or something that every context provides. */
  has(name: string): boolean;
  isDefined(name: string): boolean;
  aliasesOf(name: string): string[];
  /** A hint with the name that is most like this one. */
  suggest(name: string): string | undefined;
  /** With what it inherits. */
  definitionOf(name: string): BeanDefinition | undefined;
  factsOf(name: string): BeanFacts;
  describe(name: string): Candidate;
  /** @throws StillLoading */
  candidatesOf(type: BeanType): Candidate[];
  typesOf(name: string): BeanType[];
  scopeOf(name: string): string;
  answersTo(name: string): boolean;
  /** By name or by type. */
  get(what: string | BeanType, args?: readonly unknown[]): Task<unknown>;
  /** Whether a callback of the object has been run, or arranged, for one of the parent's beans. */
  hasCalled(bean: object, callback: unknown): boolean;
  conversionService(): ConversionService | undefined;
}

/** Holds the parent, which `setParent` may change. */
export interface ParentLink {
  beans: ParentBeans | undefined;
}
