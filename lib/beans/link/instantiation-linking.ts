import type { Finding } from '../../core/errors/problem.js';
import { didYouMean } from '../../core/errors/suggest.js';
import type { Source } from '../../core/places/source.js';
import {
  findDescriptor,
  isProducer,
  methodNames,
  methodOf,
  type Class,
  type Producer,
} from '../../core/runtime/objects.js';
import { capitalize } from '../../core/text/words.js';
import { findStaticMember, staticMemberNames } from '../../reflection/loading/static-member.js';
import { isConstructor } from '../../reflection/source/signature.js';
import type { DeclaredMembers } from '../../reflection/types/declared-types.js';
import { isFactoryBean } from '../contracts.js';
import { placeOf, type BeanDefinition } from '../definition/bean-definition.js';
import { linkCall, type Maker } from './call-linking.js';
import { LinkScope } from './link-scope.js';
import { withOverrides } from './method-overrides.js';
import { isOutline, linkOutline } from './outline.js';
import type { ArgumentPlan, Instantiation } from './plan.js';
import { linkReference, type ValueLinker } from './value-linking.js';

/** Works out what makes the bean. Gives nothing if a problem, which it has reported, stands in the way. */
export function linkInstantiation(
  scope: LinkScope,
  values: ValueLinker,
  definition: BeanDefinition,
  given: readonly ArgumentPlan[],
): Instantiation | undefined {
  const { instanceSupplier, factoryBeanName, factoryMethodName, methodOverrides } = definition;
  if (isOutline(scope, definition)) return linkOutline(scope, values, definition, given);
  const predicted = instanceSupplier ? undefined : scope.services.prediction.constructedClass(definition);
  if (predicted && predicted !== Array) return linkConstruction(scope, values, definition, given, predicted);
  const maker = instanceSupplier
    ? { fn: instanceSupplier, receiver: undefined }
    : factoryBeanName === undefined
      ? linkClass(scope, definition)
      : undefined;
  const constructs = maker && !instanceSupplier && factoryMethodName === undefined && isConstructor(maker.fn);
  if (methodOverrides.length > 0 && !constructs && (maker ?? factoryBeanName)) {
    scope.report({
      code: 'bad-definition',
      message: `${capitalize(scope.label)} is made by a factory, so the container cannot override its methods.`,
      source: methodOverrides[0]?.source,
      hint: 'lookup-method and replaced-method need a bean that is constructed from its class.',
    });
  }
  if (!maker) return factoryBeanName === undefined ? undefined : linkInstanceFactory(scope, values, definition, given);
  if (constructs) return linkConstruction(scope, values, definition, given, maker.fn as Class);
  const { args, product } = linkCall(scope, values, definition, given, maker);
  return { kind: 'call', receiver: maker.receiver, fn: maker.fn, args, product };
}

function linkConstruction(
  scope: LinkScope,
  values: ValueLinker,
  definition: BeanDefinition,
  given: readonly ArgumentPlan[],
  type: Class,
): Instantiation {
  const { args } = linkCall(scope, values, definition, given, { fn: type, owner: type });
  return { kind: 'construct', type, fn: withOverrides(scope, values, type, definition), args };
}

function arrayOf(items: unknown[] = []): unknown[] {
  return [...items];
}

/** The class, the function, or the static method or export that `factory-method` names. */
function linkClass(
  scope: LinkScope,
  definition: BeanDefinition,
): (Maker & { fn: Producer; receiver: unknown }) | undefined {
  const { beanClass, beanClassName = beanClass?.name, factoryMethodName } = definition;
  const subject = capitalize(scope.label);
  if (beanClassName === undefined) {
    const hint = 'Give it a class, a parent or a factory bean, or make it abstract.';
    scope.report({ code: 'bad-definition', message: `${subject} has no class.`, hint });
    return undefined;
  }
  const { classes } = scope.services;
  const source = placeOf(definition, 'beanClassName');
  const activity = (): string => `${subject} cannot load its class '${beanClassName}'`;
  if (factoryMethodName === undefined) {
    const fn = beanClass ?? scope.attempt(() => classes.getProducer(beanClassName, source), activity, source);
    // As with Set and Map, one argument is the content. `new Array(list)` would nest it.
    return (
      fn && {
        fn: fn === Array && definition.constructorArgumentValues.length === 1 ? arrayOf : fn,
        receiver: undefined,
      }
    );
  }
  const named = beanClass
    ? { value: beanClass }
    : scope.attempt(() => classes.get(beanClassName, source), activity, source);
  if (!named) return undefined;
  const member = findStaticMember(named, factoryMethodName);
  if (isProducer(member?.value)) {
    const owner = isProducer(member.owner) ? (member.owner as Class) : undefined;
    return { fn: member.value, receiver: member.owner, owner, method: { name: factoryMethodName, isStatic: true } };
  }
  const onInstances = isProducer(named.value) && methodOf(named.value.prototype, factoryMethodName);
  scope.report({
    code: 'no-such-method',
    message: `${subject} is made by '${factoryMethodName}', but '${beanClassName}' has no such static method or export.`,
    source: placeOf(definition, 'factoryMethodName'),
    hint: onInstances
      ? "That method is not static. Define a bean of the class, and name it in 'factory-bean'."
      : (didYouMean(factoryMethodName, staticMemberNames(named)) ?? 'Name a static method, or an exported function.'),
  });
  return undefined;
}

function linkInstanceFactory(
  scope: LinkScope,
  values: ValueLinker,
  definition: BeanDefinition,
  given: readonly ArgumentPlan[],
): Instantiation | undefined {
  const { names, merged, prediction, reflection } = scope.services;
  const { factoryBeanName: ownerName = '', factoryMethodName: methodName } = definition;
  const owner = linkReference(scope, ownerName, 'is made by', placeOf(definition, 'factoryBeanName'));
  if (methodName === undefined) {
    const message = `${capitalize(scope.label)} has a factory bean but no factory method.`;
    scope.report({ code: 'bad-definition', message, hint: `Add factory-method, with a method of '${ownerName}'.` });
    return undefined;
  }
  const ownerDefinition = merged.tryLocal(names.canonical(ownerName));
  const predicted = ownerDefinition && prediction.constructedClass(ownerDefinition);
  const type = predicted && !isFactoryBean(predicted.prototype) ? predicted : undefined;
  const fn: unknown = type && findDescriptor(type.prototype as object, methodName)?.value;
  if (type && !isProducer(fn) && reflection.properties.surelyLacks(type, methodName)) {
    const source = placeOf(definition, 'factoryMethodName');
    scope.report(
      missingMethod(scope.label, `factory method of '${ownerName}'`, methodName, type.prototype as object, source),
    );
  }
  const method = { name: methodName, isStatic: false };
  if (!isProducer(fn)) {
    const members = declaredMembersOf(scope, ownerDefinition);
    // The method may yet show types, by its defaults.
    const { args, given: all } = scope.withoutTypeWarnings(() =>
      linkCall(scope, values, definition, given, { fn: undefined, method, members }),
    );
    return {
      kind: 'method',
      owner,
      methodName,
      call: undefined,
      callsOriginal: false,
      given: all,
      foreseen: args,
      members,
    };
  }
  const { args, product } = linkCall(scope, values, definition, given, { fn, owner: type, method });
  // A configuration class has its @Bean methods overridden to ask the container, which itself has to call the original.
  const callsOriginal =
    ownerDefinition?.methodOverrides.some(({ kind, methodName: name }) => kind === 'bean' && name === methodName) ??
    false;
  return { kind: 'method', owner, methodName, call: { fn, args, product }, callsOriginal, given };
}

/** What the function that makes another bean is declared to return. */
function declaredMembersOf(
  { services }: LinkScope,
  definition: BeanDefinition | undefined,
): DeclaredMembers | undefined {
  const { classes, reflection } = services;
  if (!reflection.index || !definition || definition.factoryBeanName !== undefined) return undefined;
  // The bean itself reports why its class does not load.
  const silent = new LinkScope(services, { name: '', label: '', scope: '' }, definition.source, []);
  const maker = classes.loadsCode ? linkClass(silent, definition) : undefined;
  return maker && reflection.signatureOf(maker).overloads?.[0]?.product();
}

/** `role` is what the method was to be: "init method". */
export function missingMethod(label: string, role: string, name: string, owner: object, source?: Source): Finding {
  return {
    code: 'no-such-method',
    message: `${capitalize(label)} names '${name}' as the ${role}, but there is no such method.`,
    source,
    hint: () => didYouMean(name, methodNames(owner)) ?? 'Add the method to the class, or name one that it has.',
  };
}
