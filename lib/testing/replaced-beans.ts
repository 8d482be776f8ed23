import { definitionBehind } from '../annotations/component-definitions.js';
import type { Container } from '../beans/container.js';
import type { BeanDefinitionRegistryPostProcessor, FactoryBean } from '../beans/contracts.js';
import { emptyDefinition, type BeanDefinition } from '../beans/definition/bean-definition.js';
import { visitDefinition } from '../beans/definition/visit.js';
import { scopedTargetName } from '../beans/proxies/scoped-proxy.js';
import type { ContextParts } from '../context/setup/context-parts.js';
import { run } from '../core/async/task.js';
import type { Source } from '../core/places/source.js';
import type { BeanType } from '../reflection/types/token.js';

/**
 * A stand-in is kept as a factory's finished product. So it gets no callbacks, and a mock that answers to
 * every method is not taken for a FactoryBean or a post-processor.
 */
class StandIn implements FactoryBean {
  constructor(
    private readonly object: unknown,
    private readonly type: BeanType | undefined,
  ) {}

  getObject(): unknown {
    return this.object;
  }

  getObjectType(): BeanType | undefined {
    return this.type;
  }
}

/**
 * An added post-processor goes before all others in both steps. The first replaces what bean files define, which a registry's
 * post-processor may need. The second comes once all beans are known, and before placeholders are resolved.
 */
export function replacing(
  parts: ContextParts,
  objects: ReadonlyMap<string, unknown>,
  from: Source,
): Required<BeanDefinitionRegistryPostProcessor> {
  const { definitions, names } = parts.container;
  const left = new Map(objects);
  const isFromFile = (name: string): boolean =>
    (definitionBehind(definitions, names.canonical(name))?.autowire ?? 'annotated') !== 'annotated';
  return {
    postProcessBeanDefinitionRegistry: () =>
      replaceBeans(parts, new Map([...objects].filter(([name]) => isFromFile(name) && left.delete(name))), from),
    postProcessBeanFactory: () => replaceBeans(parts, left, from),
  };
}

async function replaceBeans(
  { container, problems }: ContextParts,
  objects: ReadonlyMap<string, unknown>,
  from: Source,
): Promise<void> {
  const { names, definitions, singletons, linker } = container;
  await run(linker.loadClasses());
  const standIns = [...objects].flatMap(([given, object]) => {
    const name = names.canonical(given);
    const refuse = (reason: string, hint: string): [] => {
      problems.add({ code: 'bad-option', message: `'${given}' cannot be replaced: ${reason}.`, source: from, hint });
      return [];
    };
    if (!names.isDefined(name)) {
      problems.add(names.missing(given, 'The test replaces', from));
      return [];
    }
    if (object === undefined) return refuse('its stand-in is undefined', 'Give an object, or null.');
    if (definitions.get(name)?.abstract) return refuse('it is abstract', 'Replace the beans that inherit from it.');
    return { name, object, definition: standInFor(container, name) };
  });
  for (const { name, object, definition } of standIns) {
    keepForHeirs(container, name);
    if (definitions.has(scopedTargetName(name))) definitions.remove(scopedTargetName(name));
    // Changed in place, it keeps its turn in injected collections, and overrides nothing.
    const original = definitions.get(name) ?? definition;
    if (original !== definition) for (const key of Object.keys(original)) Reflect.deleteProperty(original, key);
    definitions.register(name, Object.assign(original, definition));
    singletons.addStandIn(name, new StandIn(object, definition.targetType), object);
  }
}

/** It has all that the bean would have been chosen by. */
function standInFor(container: Container, name: string): BeanDefinition {
  const { definition = emptyDefinition(), type } = container.candidates.describe(name);
  const { source, primary, autowireCandidate, qualifiers, order, attributes } = definition;
  return {
    ...emptyDefinition(source),
    beanClass: StandIn,
    targetType: type,
    interfaces: container.lookup.typesOf(name),
    primary,
    autowireCandidate,
    qualifiers,
    order,
    attributes,
  };
}

/** Definitions that inherit from a replaced one go on inheriting what it said. */
function keepForHeirs({ definitions, names }: Container, name: string): void {
  const original = definitions.get(name);
  const kept = `beanwire.replaced.${name}`;
  for (const [, root] of original ? definitions.entries() : []) {
    visitDefinition(root, {
      definition(heir) {
        if (
          !original ||
          heir === original ||
          heir.parentName === undefined ||
          names.canonical(heir.parentName) !== name
        )
          return;
        heir.parentName = kept;
        if (!definitions.has(kept)) definitions.register(kept, { ...original, abstract: true });
      },
    });
  }
}
