import type { Source } from '../../core/places/source.js';
import { partsOf, type GenericApplicationContext } from '../generic-application-context.js';
import type { ContextParts } from '../setup/context-parts.js';
import { required } from './settings.js';

/** A helper bean that works with the inside of its context. */
export abstract class ContextAware {
  #parts: ContextParts | undefined;
  #place: Source | undefined;

  setApplicationContext(context: GenericApplicationContext): void {
    this.#parts = partsOf(context);
    this.#place = this.#parts.container.userCode.current()?.plan.definition.source;
  }

  /** @internal */
  protected get hasContext(): boolean {
    return this.#parts !== undefined;
  }

  /** @internal */
  protected get parts(): ContextParts {
    return required(this.#parts, 'to be a bean of a context');
  }

  /** Where the bean is defined, which is where the relative names that it is given start from. */
  protected get place(): Source | undefined {
    return this.#place;
  }
}
