import type { Container } from './container.js';
import { factsOf } from './link/bean-facts.js';
import type { ParentBeans } from './registry/parent-beans.js';

/** The face that a container shows to those of its child contexts. */
export function asParent(container: Container): ParentBeans {
  const { names, merged, candidates, lookup, linker, history, conversions } = container;
  return {
    has: (name) => names.has(name),
    isDefined: (name) => names.isDefined(name),
    aliasesOf: (name) => names.aliasesOf(name),
    suggest: (name) => names.suggest(name),
    definitionOf: (name) => merged.find(name),
    factsOf: (name) => factsOf(linker.services, name),
    describe: (name) => candidates.describe(name),
    candidatesOf: (type) => candidates.ofType(type),
    typesOf: (name) => lookup.typesOf(name),
    scopeOf: (name) => lookup.scopeOf(name),
    answersTo: (name) => lookup.answersTo(name),
    get(what, args) {
      container.checkOpen('The parent context');
      return lookup.bean(what, args);
    },
    hasCalled: (bean, callback) => history.has(bean, callback),
    conversionService: () => conversions.service,
  };
}
