import { Component } from 'beanwire';
import { currentRequest, RequestScope, ResponseStatus } from 'beanwire/web';

@ResponseStatus(401)
class NotSignedIn extends Error {}

/** Whoever makes the current request. */
@Component
@RequestScope
export class Customer {
  readonly #header = currentRequest()?.headers['x-customer'];

  get name(): string {
    if (typeof this.#header === 'string' && this.#header !== '') return this.#header;
    throw new NotSignedIn('Say who you are in the header x-customer.');
  }
}
