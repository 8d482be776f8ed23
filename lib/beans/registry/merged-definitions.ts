import { errorOf, refusal } from '../../core/errors/beans-error.js';
import { withPlace } from '../../core/places/source.js';
import { placeOf, type BeanDefinition } from '../definition/bean-definition.js';
import { inherit } from '../definition/inheritance.js';
import { visitDefinition } from '../definition/visit.js';
import type { BeanNames } from './bean-names.js';

interface Generation {
  readonly name: string | undefined;
  readonly label: string;
  readonly definition: BeanDefinition;
}

/** Definitions completed from their ancestors. One that has no parent is its own merged form. */
export class MergedDefinitions {
  #merged: WeakMap<BeanDefinition, BeanDefinition> | undefined;
  #referenced: Set<string> | undefined;

  constructor(private readonly names: BeanNames) {}

  reset(): void {
    this.#merged = this.#referenced = undefined;
  }

  /** Whether a value of any definition refers to the bean of this canonical name. */
  isReferenced(name: string): boolean {
    if (this.#referenced) return this.#referenced.has(name);
    const referenced = (this.#referenced = new Set());
    for (const [, definition] of this.names.definitions.entries())
      visitDefinition(definition, {
        value: (value) => value.kind === 'reference' && referenced.add(this.names.canonical(value.name)),
      });
    return referenced.has(name);
  }

  /** The merged definition of a canonical name of this context. */
  local(name: string): BeanDefinition | undefined {
    const definition = this.names.definitions.get(name);
    if (definition?.parentName === undefined) return definition;
    return this.merge(definition, `'${name}'`, name);
  }

  /** As `local`, but a broken inheritance gives nothing. Linking reports that. */
  tryLocal(name: string): BeanDefinition | undefined {
    try {
      return this.local(name);
    } catch {
      return undefined;
    }
  }

  /** The merged definition behind any name, here or in an ancestor context. */
  find(name: string): BeanDefinition | undefined {
    const canonical = this.names.canonical(name);
    return this.names.hasLocal(canonical) ? this.local(canonical) : this.names.parent?.definitionOf(canonical);
  }

  /** `name` is absent for an inner bean. */
  merge(definition: BeanDefinition, label: string, name?: string): BeanDefinition {
    const line = new Map<BeanDefinition, Generation>();
    let current: Generation = { name, label, definition };
    let merged = this.#known(definition);
    while (!merged) {
      if (line.has(current.definition)) throw parentCycle([...line.values()], current);
      line.set(current.definition, current);
      const parentName = this.names.canonical(current.definition.parentName ?? '');
      // A bean may extend the one that has its own name in the parent context.
      const local = parentName === current.name ? undefined : this.names.definitions.get(parentName);
      if (local) current = { name: parentName, label: `'${parentName}'`, definition: local };
      merged = local ? this.#known(local) : this.#fromParentContext(parentName, current);
    }
    for (const child of [...line.values()].reverse()) {
      merged = inherit(merged, child.definition, child.label);
      (this.#merged ??= new WeakMap()).set(child.definition, merged);
    }
    return merged;
  }

  #known(definition: BeanDefinition): BeanDefinition | undefined {
    return definition.parentName === undefined ? definition : this.#merged?.get(definition);
  }

  #fromParentContext(parentName: string, child: Generation): BeanDefinition {
    const inherited = this.names.parent?.definitionOf(parentName);
    if (inherited) return inherited;
    if (parentName === child.name) throw parentCycle([child], child);
    const written = child.definition.parentName ?? parentName;
    throw errorOf([
      this.names.missing(written, `${child.label} has as its parent`, placeOf(child.definition, 'parentName')),
    ]);
  }
}

function parentCycle(line: readonly Generation[], repeated: Generation): Error {
  const members = line.slice(line.findIndex(({ definition }) => definition === repeated.definition));
  // Starting at the same member whoever asks, the loop is reported once.
  const first = members.reduce((least, member) => (member.label < least.label ? member : least));
  const loop = [...members.slice(members.indexOf(first)), ...members.slice(0, members.indexOf(first))];
  const steps = loop.map(({ label, definition }) => withPlace(label, definition.source));
  return refusal('parent-cycle', `These beans inherit from each other:\n${[...steps, first.label].join(' -> ')}`, {
    source: placeOf(first.definition, 'parentName'),
    hint: "Remove the 'parent' of one of them.",
  });
}
