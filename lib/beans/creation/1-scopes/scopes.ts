import { refusal } from '../../../core/errors/beans-error.js';
import type { Finding } from '../../../core/errors/problem.js';
import { didYouMean } from '../../../core/errors/suggest.js';
import type { Source } from '../../../core/places/source.js';
import { methodOf } from '../../../core/runtime/objects.js';
import { capitalize } from '../../../core/text/words.js';
import type { Scope } from '../../contracts.js';

const BUILT_IN = ['singleton', 'prototype'];

/** Holds the place of a scope that beanwire/web registers, which is joined to a context only after its definitions are checked. */
const AWAITED: Scope = {
  get() {
    throw refusal('inactive-scope', 'No request is under way.', {
      hint: 'Join the context to a server with mountExpress or mountFastify of beanwire/web, or use runInRequestScope.',
    });
  },
};

const WEB = ['request', 'session'];

/** The scopes that the user has registered. */
export class Scopes {
  readonly #byName = new Map(WEB.map((name) => [name, AWAITED]));

  get(name: string): Scope | undefined {
    return this.#byName.get(name);
  }

  registered(name: string): Scope | undefined {
    const scope = this.get(name);
    return scope === AWAITED ? undefined : scope;
  }

  register(name: string, scope: Scope): void {
    if (BUILT_IN.includes(name))
      throw refusal('bad-argument', `The scope '${name}' is built in, and cannot be replaced.`);
    if (!methodOf(scope, 'get')) throw refusal('bad-argument', `The scope '${name}' has no method get(name, create).`);
    this.#byName.set(name, scope);
  }

  /** The problem with a bean's scope, if there is one. */
  check(name: string, label: string, source: Source | undefined): Finding | undefined {
    if (BUILT_IN.includes(name) || this.#byName.has(name)) return undefined;
    return {
      code: 'no-such-scope',
      message: `${capitalize(label)} has the scope '${name}', which is not registered.`,
      source,
      hint:
        didYouMean(name, [...BUILT_IN, ...this.#byName.keys()]) ??
        "Add it to the 'scopes' option, or call registerScope before refresh().",
    };
  }
}
