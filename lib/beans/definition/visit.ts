import type { BeanDefinition } from './bean-definition.js';
import { childrenOf, type BeanValue } from './bean-value.js';

export interface DefinitionVisitor {
  definition?(definition: BeanDefinition): void;
  /** `target` is the name of the property or argument that the value goes to, or else empty. */
  value?(value: BeanValue, target: string, owner: BeanDefinition): void;
}

/** Visits a definition, each of its values at any depth, and its inner beans. */
export function visitDefinition(definition: BeanDefinition, visitor: DefinitionVisitor): void {
  const visitValue = (value: BeanValue, target: string): void => {
    visitor.value?.(value, target, definition);
    if (value.kind === 'bean') visitDefinition(value.definition, visitor);
    else if (!('entries' in value)) for (const child of childrenOf(value)) visitValue(child, target);
    else {
      for (const entry of value.entries) {
        visitValue(entry.key, '');
        visitValue(entry.value, entry.key.kind === 'text' ? `${target}[${entry.key.text}]` : target);
      }
    }
  };
  visitor.definition?.(definition);
  for (const { value, name } of definition.constructorArgumentValues) visitValue(value, name ?? '');
  for (const { value, name } of definition.propertyValues) visitValue(value, name);
}
