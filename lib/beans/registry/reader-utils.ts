import { callSite } from '../../core/places/call-site.js';
import type { BeanDefinitionRegistry } from '../bean-factory.js';
import {
  emptyDefinition,
  isBeanDefinition,
  type BeanDefinition,
  type BeanDefinitionHolder,
} from '../definition/bean-definition.js';
import { nameStem } from './definitions.js';

function uniqueBeanName(stem: string, registry: BeanDefinitionRegistry): string {
  let number = 0;
  while (registry.isBeanNameInUse(`${stem}#${number}`)) number++;
  return `${stem}#${number}`;
}

function generateBeanName(definition: BeanDefinition, registry: BeanDefinitionRegistry): string {
  return uniqueBeanName(nameStem(definition), registry);
}

function registerBeanDefinition(
  { name, aliases = [], definition }: Omit<BeanDefinitionHolder, 'aliases'> & { aliases?: readonly string[] },
  registry: BeanDefinitionRegistry,
): void {
  if (isBeanDefinition(definition)) definition.source ??= callSite(registerBeanDefinition);
  registry.registerBeanDefinition(name, definition);
  for (const alias of aliases) registry.registerAlias(name, alias);
}

function registerWithGeneratedName(definition: BeanDefinition, registry: BeanDefinitionRegistry): string {
  const name = generateBeanName(definition, registry);
  definition.source ??= callSite(registerWithGeneratedName);
  registry.registerBeanDefinition(name, definition);
  return name;
}

function createBeanDefinition(parentName?: string | null, className?: string | null): BeanDefinition {
  return { ...emptyDefinition(), parentName: parentName ?? undefined, beanClassName: className ?? undefined };
}

/** What readers, registrars and namespace handlers share. */
export const BeanDefinitionReaderUtils = {
  /** An empty definition with this parent and this class. */
  createBeanDefinition,
  /** A name that is free, from the definition's class: `Mailer#0`. */
  generateBeanName,
  /** The stem with the first number that is free: `stem#0`. */
  uniqueBeanName,
  /** Registers a holder's definition under its name and its aliases. */
  registerBeanDefinition,
  /** Registers a definition under a generated name, and gives that. */
  registerWithGeneratedName,
} as const;
