import { keepIdentityOf } from '../../../reflection/conversion/own-objects.js';
import type { Shortcuts } from '../shortcuts/shortcuts.js';

/** The finished singletons of a context, and the shared products of those that are FactoryBeans. */
export class Singletons {
  readonly #instances = new Map<string, unknown>();
  readonly #products = new Map<string, unknown>();
  readonly #registered = new Set<string>();
  readonly #standIns = new Set<string>();

  constructor(
    private readonly shortcuts: Shortcuts,
    private readonly onChange: (name: string) => void,
  ) {}

  get isEmpty(): boolean {
    return this.#instances.size === 0;
  }

  has(name: string): boolean {
    return this.#instances.has(name);
  }

  get(name: string): unknown {
    return this.#instances.get(name);
  }

  add(name: string, instance: unknown): void {
    this.#instances.set(name, instance);
    this.onChange(name);
  }

  /** Adds an object that the program made itself. */
  register(name: string, instance: unknown): void {
    keepIdentityOf(instance);
    this.#registered.add(name);
    this.add(name, instance);
  }

  /** Adds a factory with its product, which is injected but plays no role in the context, whatever methods it has. */
  addStandIn(name: string, factory: unknown, product: unknown): void {
    this.#standIns.add(name);
    this.add(name, factory);
    this.addProduct(name, product);
  }

  isStandIn(name: string): boolean {
    return this.#standIns.size > 0 && this.#standIns.has(name);
  }

  registeredNames(): Iterable<string> {
    return this.#registered;
  }

  hasProduct(name: string): boolean {
    return this.#products.has(name);
  }

  productOf(name: string): unknown {
    return this.#products.get(name);
  }

  addProduct(name: string, product: unknown): void {
    this.#products.set(name, product);
    this.onChange(name);
  }

  remove(name: string): void {
    if (!this.#instances.delete(name)) return;
    this.#products.delete(name);
    this.#registered.delete(name);
    this.#standIns.delete(name);
    this.shortcuts.clear();
    this.onChange(name);
  }

  clear(): void {
    for (const store of [this.shortcuts, this.#instances, this.#products, this.#registered, this.#standIns])
      store.clear();
  }
}
