import type { BeanDefinition, ConstructorArgument } from './bean-definition.js';
import type { BeanValue } from './bean-value.js';

export interface DefinitionVisitor {
  definition?(definition: BeanDefinition): void;
  /** `target` is the name of the property or argument that the value goes to, or else empty. */
  value?(value: BeanValue, target: string, owner: BeanDefinition): void;
}

/** Visits a definition, each of its values at any depth, and its inner beans. */
export function visitDefinition(definition: BeanDefinition, visitor: DefinitionVisitor): void {
  visitor.definition?.(definition);
  const visit = ({ value, name = '' }: ConstructorArgument): void => visitValue(value, name, definition, visitor);
  definition.constructorArgumentValues.forEach(visit);
  if (definition.options) {
    definition.options.values.forEach(visit);
    for (const prefix of definition.options.prefixes) visitValue(prefix, '', definition, visitor);
  }
  definition.propertyValues.forEach(visit);
}

function visitValue(value: BeanValue, target: string, owner: BeanDefinition, visitor: DefinitionVisitor): void {
  visitor.value?.(value, target, owner);
  switch (value.kind) {
    case 'bean':
      visitDefinition(value.definition, visitor);
      break;
    case 'list':
    case 'set':
      for (const item of value.items) visitValue(item, target, owner, visitor);
      break;
    case 'map':
    case 'props':
      for (const { key, value: item } of value.entries) {
        visitValue(key, '', owner, visitor);
        visitValue(item, key.kind === 'text' ? `${target}[${key.text}]` : target, owner, visitor);
      }
      break;
    default:
  }
}
