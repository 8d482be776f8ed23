import { isObject, type Class } from '../../core/runtime/objects.js';
import type { ContextParts } from '../setup/context-parts.js';

/** Keyed globally, so that a module which has imported another installed copy of beanwire is understood too. */
export const WIRING: unique symbol = Symbol.for('beanwire.wiring');

/** The default export of a module that `beanwire compile` has written. It stands for the files that were compiled. */
export interface CompiledWiring {
  /** The version of the module's format. */
  readonly format: number;
  /** @internal */
  readonly [WIRING]: WiringAccess;
}

/** @internal How a context takes compiled wiring in. */
export interface WiringAccess {
  /** The folders that it adds to the classpath. */
  classpath(): readonly string[];
  /** Makes its files known, before anything is read. */
  mount(parts: ContextParts): void;
  /** Gives what it was compiled from. */
  open(parts: ContextParts): Promise<(string | Class)[]>;
}

export function isWiring(source: unknown): source is CompiledWiring {
  return isObject(source) && WIRING in source;
}
