import { MergedAnnotations, type FactoryBean } from 'beanwire';
import { Get } from './annotations.js';

/** Makes an instance of a client class in which each `@Get` method makes a request. */
export class ClientFactory<T extends object> implements FactoryBean<T> {
  constructor(
    private readonly type: new () => T,
    private readonly baseUrl: string,
  ) {}

  getObjectType(): new () => T {
    return this.type;
  }

  getObject(): T {
    const client = new this.type();
    for (const [name, { attributes }] of MergedAnnotations.methodsWith(this.type, Get)) {
      Reflect.set(client, name, (...args: unknown[]) => this.#get(attributes.value, args));
    }
    return client;
  }

  async #get(template: string, args: readonly unknown[]): Promise<unknown> {
    const path = template.replace(/\{(\d+)\}/g, (_, index: string) => encodeURIComponent(String(args[Number(index)])));
    const response = await fetch(this.baseUrl + path);
    if (!response.ok) throw new Error(`GET ${path} answered ${response.status}.`);
    return response.json();
  }
}
