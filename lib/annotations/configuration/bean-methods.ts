import { emptyDefinition, scopeOf, type BeanDefinition } from '../../beans/definition/bean-definition.js';
import { whenLoaded } from '../../core/async/loading.js';
import { run } from '../../core/async/task.js';
import { withPlace } from '../../core/places/source.js';
import type { Class } from '../../core/runtime/objects.js';
import type { Reflection } from '../../reflection/reflection.js';
import { methodsCalledBy } from '../../reflection/source/function-source.js';
import { isToken } from '../../reflection/types/token.js';
import {
  applyCommonAnnotations,
  definitionBehind,
  isComponentDefinition,
  propertyBindingIn,
  register,
  wantsScopedProxy,
} from '../component-definitions.js';
import { Implements, Lazy, Order } from '../decorators/components.js';
import { Bean, Configuration } from '../decorators/configuration.js';
import { misuse } from '../model/attributes.js';
import type { AnnotatedMember } from '../model/merged-annotations.js';
import { labelsOf, typeFrom } from '../wanted-reading.js';
import { collecting, type ConfigurationClass, type ConfigurationHost } from './configuration-class.js';
import { conditionsHold } from './extensions.js';

/** Registers the beans of a class's `@Bean` methods. `owner` is the name of the class's own bean. */
export async function registerBeanMethods(
  host: ConfigurationHost,
  configuration: ConfigurationClass,
  owner: string,
): Promise<void> {
  const { type } = configuration;
  const { definitions, registry, reflection } = host.reader;
  // As in Spring, a class's own methods come before those that it inherits.
  const members = host.metadata.annotatedMembers(type).filter(({ annotations }) => annotations.isPresent(Bean));
  const owners = [...new Set(members.map((member) => member.owner))].reverse();
  const made = new Map<string, BeanDefinition>();
  for (const member of owners.flatMap((declaring) => members.filter((candidate) => candidate.owner === declaring))) {
    await collecting(host, async () => {
      const { site, annotations } = member;
      const [name = '', ...aliases] = namesOf(member);
      if (!(await conditionsHold({ type, methodName: String(site.member), annotations }, 'REGISTER_BEAN', registry)))
        return;
      const definition = await run(whenLoaded(() => definitionOf(member, configuration, owner, reflection)));
      if (name === owner)
        throw misuse(
          `The bean '${name}' has the name of its own configuration class.`,
          definition.source,
          'Rename one of them.',
        );
      const existing = definitionBehind(definitions, name);
      if (existing && isComponentDefinition(existing) && hasBeanMethods(host, existing)) {
        const rival = withPlace('a configuration class', existing.source);
        throw misuse(`The bean '${name}' has the name of ${rival}.`, definition.source, 'Rename one of them.');
      }
      for (const alias of aliases) definitions.registerAlias(name, alias, definition.source);
      // A bean file wins over a method, a method over a component, and of one class's methods the first.
      if (existing && !isComponentDefinition(existing) && (existing.autowire !== 'annotated' || made.has(name))) {
        definitions.noteOverridden(name, definition.source);
      } else {
        register(definitions, name, definition, wantsScopedProxy(annotations));
        made.set(name, definition);
      }
    });
  }
  if (configuration.annotations.get(Configuration)?.attributes.proxyBeanMethods)
    routeThroughContainer(host, members, made, owner);
}

function hasBeanMethods({ metadata }: ConfigurationHost, { beanClass }: BeanDefinition): boolean {
  return (
    beanClass !== undefined &&
    metadata.annotatedMembers(beanClass as Class).some(({ annotations }) => annotations.isPresent(Bean))
  );
}

export function namesOf({ site, annotations }: AnnotatedMember): readonly string[] {
  const names = annotations.get(Bean)?.attributes.value ?? [];
  return names.length > 0 ? names : [String(site.member)];
}

/** @throws StillLoading */
function definitionOf(
  { site, annotations }: AnnotatedMember,
  configuration: ConfigurationClass,
  owner: string,
  reflection: Reflection,
): BeanDefinition {
  const { type } = configuration;
  const bean = annotations.get(Bean);
  const { member, isStatic } = site;
  if (!bean || typeof member !== 'string' || site.access)
    throw misuse('A @Bean method has a plain name, and cannot be #private.', bean?.source);
  const { attributes, source } = bean;
  const stated = attributes.type ? [typeFrom(attributes.type, source)] : [];
  const [targetType, ...declared] = [...stated, ...reflection.returnTypesOf(type, { name: member, isStatic })];
  const definition: BeanDefinition = {
    ...emptyDefinition(source),
    ...(isStatic ? { beanClass: type } : { factoryBeanName: owner }),
    factoryMethodName: member,
    autowire: 'annotated',
    autowireCandidate: attributes.autowireCandidate,
    targetType,
    interfaces: [
      ...declared.filter(isToken),
      ...annotations.getAll(Implements).flatMap(({ attributes }) => attributes.value),
    ],
    qualifiers: labelsOf(annotations),
    order: annotations.get(Order)?.attributes.value,
    lazyInit: configuration.annotations.get(Lazy)?.attributes.value ?? false,
    initMethodName: attributes.initMethod,
    destroyMethodName: attributes.destroyMethod,
    propertyBinding: propertyBindingIn(annotations),
  };
  applyCommonAnnotations(definition, annotations);
  return definition;
}

/**
 * Makes `this.other()` give the container's bean. Such a call cannot wait for the bean's async callbacks,
 * so an eager singleton that a method calls for is built before it.
 */
function routeThroughContainer(
  host: ConfigurationHost,
  members: readonly AnnotatedMember[],
  made: ReadonlyMap<string, BeanDefinition>,
  owner: string,
): void {
  const { definitions } = host.reader;
  const beanNames = new Map(
    members
      .filter(({ site }) => !site.isStatic)
      .map((member) => [String(member.site.member), namesOf(member)[0] ?? '']),
  );
  const ownDefinition = definitions.get(owner);
  if (!ownDefinition || ownDefinition.factoryMethodName !== undefined || ownDefinition.instanceSupplier) return;
  for (const [methodName, beanName] of beanNames)
    ownDefinition.methodOverrides.push({ kind: 'bean', methodName, beanName });

  for (const member of members.filter(({ site }) => !site.isStatic)) {
    const name = namesOf(member)[0] ?? '';
    const called = methodsCalledBy(member.site.method).flatMap((method) => beanNames.get(method) ?? []);
    const eager = called.filter((other) => {
      const definition = definitions.get(other);
      return other !== name && definition && !definition.lazyInit && scopeOf(definition) === 'singleton';
    });
    made.get(name)?.dependsOn.push(...new Set(eager));
  }
}
