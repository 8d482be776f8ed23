import type { FactoryBean } from '../../beans/contracts.js';
import { refusal } from '../../core/errors/beans-error.js';
import { classOf, describeKind, type Class, type Producer } from '../../core/runtime/objects.js';
import { unfilledCollections } from '../../reflection/conversion/own-objects.js';
import { PROPERTY_TYPES } from '../../reflection/properties/properties.js';
import { isConstructor } from '../../reflection/source/signature.js';
import { required } from './settings.js';

interface Settings<C> {
  readonly source: C;
  readonly targetClass: Producer | null;
}

/** Makes a new collection from the one that the definition gives. */
abstract class CollectionFactoryBean<C extends Iterable<unknown>> implements FactoryBean<C> {
  singleton = true;
  #isReady = false;
  /** What a cycle was given before the items were built. It is filled once they are. */
  #early: C | undefined;

  protected abstract settings(): Settings<C>;

  protected abstract fill(target: C, source: C): void;

  abstract getObjectType(): Class<C>;

  isSingleton(): boolean {
    return this.singleton;
  }

  afterPropertiesSet(): void {
    this.#isReady = true;
    if (!this.#early) return;
    const made = this.#make();
    if (classOf(made) !== classOf(this.#early))
      throw refusal('dependency-cycle', `It is in a cycle, so it cannot be ${describeKind(made)}.`, {
        hint: 'Break the cycle, or leave out the class of the collection.',
      });
    this.fill(this.#early, made);
    unfilledCollections.delete(this.#early);
  }

  getObject(): C {
    if (this.#isReady) return (this.singleton ? this.#early : undefined) ?? this.#make();
    this.#early ??= Reflect.construct(this.getObjectType(), []) as C;
    unfilledCollections.add(this.#early);
    return this.#early;
  }

  #make(): C {
    const kind = this.getObjectType();
    const { source, targetClass } = this.settings();
    const type = targetClass ?? kind;
    // The counterparts of Java's collections are functions of their content, so that a TreeSet can sort it.
    const made: unknown = isConstructor(type) ? Reflect.construct(type, []) : Reflect.apply(type, undefined, [source]);
    if (!(made instanceof kind))
      throw refusal('wrong-type', `Its target class gives ${describeKind(made)}, which is no ${kind.name}.`);
    if (isConstructor(type)) this.fill(made, source);
    return made;
  }
}

export class ListFactoryBean extends CollectionFactoryBean<unknown[]> {
  static readonly [PROPERTY_TYPES] = { sourceList: { kind: 'array' }, targetListClass: { kind: 'class' } };
  sourceList: unknown[] | null = null;
  targetListClass: Producer | null = null;

  getObjectType(): Class<unknown[]> {
    return Array;
  }

  protected settings(): Settings<unknown[]> {
    return { source: required(this.sourceList, "'sourceList'"), targetClass: this.targetListClass };
  }

  protected fill(target: unknown[], source: unknown[]): void {
    for (const item of source) target.push(item);
  }
}

export class SetFactoryBean extends CollectionFactoryBean<Set<unknown>> {
  static readonly [PROPERTY_TYPES] = { sourceSet: { kind: 'set' }, targetSetClass: { kind: 'class' } };
  sourceSet: Set<unknown> | null = null;
  targetSetClass: Producer | null = null;

  getObjectType(): Class<Set<unknown>> {
    return Set;
  }

  protected settings(): Settings<Set<unknown>> {
    return { source: required(this.sourceSet, "'sourceSet'"), targetClass: this.targetSetClass };
  }

  protected fill(target: Set<unknown>, source: Set<unknown>): void {
    for (const item of source) target.add(item);
  }
}

export class MapFactoryBean extends CollectionFactoryBean<Map<unknown, unknown>> {
  static readonly [PROPERTY_TYPES] = { sourceMap: { kind: 'map' }, targetMapClass: { kind: 'class' } };
  sourceMap: Map<unknown, unknown> | null = null;
  targetMapClass: Producer | null = null;

  getObjectType(): Class<Map<unknown, unknown>> {
    return Map;
  }

  protected settings(): Settings<Map<unknown, unknown>> {
    return { source: required(this.sourceMap, "'sourceMap'"), targetClass: this.targetMapClass };
  }

  protected fill(target: Map<unknown, unknown>, source: Map<unknown, unknown>): void {
    for (const [key, value] of source) target.set(key, value);
  }
}
