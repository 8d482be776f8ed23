import { emptyDefinition } from '../../beans/definition/bean-definition.js';
import type { Definitions } from '../../beans/registry/definitions.js';
import type { Source } from '../../core/places/source.js';
import { Feature } from '../../core/runtime/feature.js';
import type * as Support from './annotation-support.js';

export const ANNOTATIONS = /* @__PURE__ */ new Feature<Promise<typeof Support>>('annotations');

const NAME = 'beanwire.annotationProcessor';

/** Registers the post-processor that turns annotations on, as `<context:annotation-config>` does. */
export function enableAnnotations(definitions: Definitions, source: Source | undefined): void {
  const beanClassName = 'org.springframework.context.annotation.ConfigurationClassPostProcessor';
  if (!definitions.has(NAME)) definitions.register(NAME, { ...emptyDefinition(source), beanClassName });
}

export function areAnnotationsEnabled(definitions: Definitions): boolean {
  return definitions.has(NAME);
}
