import { StillLoading } from '../core/async/loading.js';
import { start } from '../core/async/task.js';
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
    candidatesOf(type) {
      // As for a look-up of its own, the factories that state no type first show what they make.
      const isRunning = container.untypedFactories.mayBuildAll && container.inFlight.accepting;
      const outcome = isRunning && !lookup.current() ? start(lookup.namesOfType(type)) : undefined;
      if (outcome instanceof Promise) throw new StillLoading(outcome);
      return candidates.ofType(type);
    },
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
