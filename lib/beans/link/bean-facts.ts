import { isFactoryBean } from '../contracts.js';
import type { LinkServices } from './link-scope.js';

/** What linking checks a reference against, whichever context has the bean. */
export interface BeanFacts {
  /** Its name in that context, without aliases. */
  readonly name: string;
  readonly isAbstract: boolean;
  /** Nothing where that shows only once it is built. */
  readonly isFactoryBean: boolean | undefined;
  /** Its scope, if that ends before singletons do. */
  readonly shorterScope: string | undefined;
}

export function factsOf({ names, merged, prediction, scopes }: LinkServices, given: string): BeanFacts {
  const name = names.canonical(given);
  if (names.parent && !names.hasLocal(name)) return names.parent.factsOf(name);
  const definition = merged.tryLocal(name);
  const type = definition && prediction.constructedClass(definition);
  const scope = definition?.scope === undefined ? undefined : scopes.get(definition.scope);
  return {
    name,
    isAbstract: names.definitions.get(name)?.abstract ?? false,
    isFactoryBean: type && isFactoryBean(type.prototype),
    shorterScope: scope && !scope.outlivesSingletons ? definition?.scope : undefined,
  };
}
